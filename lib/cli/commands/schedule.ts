import type { Command } from "commander";
import { action, localAction } from "@/lib/cli/sessions/action";
import { table } from "@/lib/cli/terminal/output";
import { describeSchedule } from "@/lib/estate/event-records/schedule";
import { runDueWork } from "@/lib/release/production/run-due-work";
import { listSome, Refusal } from "@/lib/text/refusal";

export function addScheduleCommands(program: Command): void {
  const schedule = program
    .command("schedule")
    .description('what waits for its time; "event submit --at" schedules');
  schedule
    .command("list [app]")
    .description("list the events that wait for their time")
    .action(
      action(async ({ call, print }, application) =>
        print(await call("schedule.list", { application }), (all) =>
          table(
            all,
            {
              AT: (e) => e.schedule && describeSchedule(e.schedule),
              EVENT: (e) => e.name,
              GROUP: (e) => e.group,
              APPLICATION: (e) => e.application,
              TO: (e) => e.to,
              BY: (e) => e.submittedBy,
            },
            "Nothing is scheduled.",
          ),
        ),
      ),
    );
  schedule
    .command("run")
    .description(
      "run the schedules and drift checks that are due, as a server would; fails on a failure or drift",
    )
    .action(
      localAction(async ({ runtime, print }) => {
        const done = await runDueWork(runtime);
        print(done, () =>
          table(
            done,
            { KIND: (w) => w.kind, NAME: (w) => w.name, OUTCOME: (w) => w.trouble ?? "fine" },
            "Nothing was due.",
          ),
        );
        const troubled = done.filter(({ trouble }) => trouble).map(({ name }) => name);
        if (troubled.length > 0)
          throw new Refusal("conflict", "schedule-failed", `Look at ${listSome(troubled)}.`);
      }),
    );
}
