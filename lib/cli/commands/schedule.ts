import type { Command } from "commander";
import { groupOf } from "@/lib/cli/flags/command-groups";
import { localAction } from "@/lib/cli/sessions/action";
import { runDueWork } from "@/lib/release/production/run-due-work";
import { table } from "@/lib/text/formats/printing";
import { listSome, Refusal } from "@/lib/text/refusal";

export function addScheduleCommands(program: Command): void {
  const schedule = groupOf(program, "schedule");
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
