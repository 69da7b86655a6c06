import { type Command, Option } from "commander";
import { groupOf } from "@/lib/cli/flags/command-groups";
import { helpOf } from "@/lib/cli/flags/input-fields";
import { type DraftFlags, showOrRun, withDraftFlags } from "@/lib/cli/printing/drafted-event";
import { action, examples, wholeNumber } from "@/lib/cli/sessions/action";
import { putBack, takeIntoMaintenance } from "@/lib/release/production/mend-drift";
import { counted } from "@/lib/text/formats/counted";
import { table } from "@/lib/text/formats/printing";
import { Refusal } from "@/lib/text/refusal";

export function addDriftCommands(program: Command): void {
  const drift = groupOf(program, "drift");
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
  withDraftFlags(drift.command("put-back <app> <status> [objects...]"))
    .description("draft the event that writes the placed versions over drifted files; those are stored first")
    .requiredOption("--reason <text>", helpOf(putBack.input, "reason"))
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
    .option("--to <status>", helpOf(takeIntoMaintenance.input, "to"))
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
