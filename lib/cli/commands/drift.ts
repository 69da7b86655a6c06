import { type Command, Option } from "commander";
import { type DraftFlags, showOrRun, withDraftFlags } from "@/lib/cli/printing/drafted-event";
import { action, examples, wholeNumber } from "@/lib/cli/sessions/action";
import { shortTime, table } from "@/lib/cli/terminal/output";
import { counted } from "@/lib/text/formats/counted";
import { Refusal } from "@/lib/text/refusal";

export function addDriftCommands(program: Command): void {
  const drift = program
    .command("drift")
    .description("files in test or production that changed outside Paceline");
  drift
    .command("show <app> <status>")
    .description("look for drift now; fails if there is any")
    .action(
      action(async ({ call, print }, application, status) => {
        const { items } = await call("link.drift", { application, status });
        print(items, () =>
          table(
            items,
            { FILE: (f) => f.path, DRIFT: (f) => f.kind, OBJECT: (f) => f.object?.name },
            "No drift.",
          ),
        );
        if (items.length > 0)
          throw new Refusal("conflict", "drift", `There is drift in ${counted(items.length, "file")}.`);
      }),
    );
  drift
    .command("watch <app> <status>")
    .description("have a location checked again and again")
    .addOption(
      new Option("--every <minutes>", "how often").argParser(wholeNumber).default(60).conflicts("off"),
    )
    .option("--off", "stop checking it")
    .action(
      action<{ every: number; off?: boolean }>(
        async ({ call, options: { every, off }, print }, application, status) =>
          print(
            await call("driftCheck.set", { application, status, everyMinutes: off ? null : every }),
            (check) =>
              `${check.application} in ${check.status} is ${off ? "no longer checked" : `checked every ${counted(every, "minute")}`}.`,
          ),
      ),
    );
  drift
    .command("checks [app]")
    .description("list the scheduled checks, with what each found last")
    .action(
      action(async ({ call, print }, application) =>
        print(await call("driftCheck.list", { application }), (all) =>
          table(
            all,
            {
              APPLICATION: (c) => c.application,
              STATUS: (c) => c.status,
              MINUTES: (c) => c.everyMinutes,
              CHECKED: (c) => shortTime(c.checkedAt),
              DRIFTED: (c) => c.failure ?? c.drifted,
            },
            "No location is checked.",
          ),
        ),
      ),
    );
  withDraftFlags(drift.command("put-back <app> <status> [objects...]"))
    .description("draft the event that writes the placed versions over drifted files; those are stored first")
    .requiredOption("--reason <text>", "why, for the audit trail")
    .addHelpText("after", examples("drift put-back ORDERS PRODUCTION --reason 'Nobody asked for this' --run"))
    .action(
      action<DraftFlags & { reason: string }>(async (invocation, application, status, ...objects) => {
        const { reason, request } = invocation.options;
        await showOrRun(
          invocation,
          await invocation.call("drift.putBack", { application, status, objects, reason, request }),
        );
      }),
    );
  withDraftFlags(drift.command("take <app> <status> [objects...]"))
    .description("draft the check-out that brings drifted files into maintenance")
    .option("--to <status>", "the maintenance status (default: MAINTENANCE)")
    .action(
      action<DraftFlags & { to?: string }>(async (invocation, application, status, ...objects) => {
        const { to, request } = invocation.options;
        await showOrRun(
          invocation,
          await invocation.call("drift.takeIntoMaintenance", { application, status, objects, to, request }),
        );
      }),
    );
}
