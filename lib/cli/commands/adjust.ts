import type { Command } from "commander";
import { adjust } from "@/lib/assembly/commands/adjust-command";
import { action, examples } from "@/lib/cli/sessions/action";
import { tell } from "@/lib/cli/terminal/output";
import { parseFileNumbers } from "@/lib/text/formats/adjustment";
import { sections } from "@/lib/text/formats/printing";
import { Refusal } from "@/lib/text/refusal";

type AdjustFlags = Partial<Record<"from" | "to" | "fromNumbers" | "toNumbers" | "status", string>> & {
  apply?: boolean;
};

export function addAdjustCommand(program: Command): void {
  program
    .command("adjust [application]")
    .description("PACADJST: re-point locations and DBID/FNR after a move; alone, follow the data folder")
    .option("--from <start>", "the old start of folders, repositories or data set names; HOST: for a host")
    .option("--to <start>", "their new start")
    .option("--from-numbers <dbid[/fnr]>", "the old numbers")
    .option("--to-numbers <dbid[/fnr]>", "the new numbers")
    .option("--status <status>", "only these links; a name or a range")
    .option("--apply", "make the changes, in place of only showing them")
    .addHelpText(
      "after",
      examples(
        "adjust --from /srv/old --to /srv/new",
        "adjust --from-numbers 12/41 --to-numbers 14/41 --apply",
      ),
    )
    .action(
      action<AdjustFlags>(async ({ call, print, options }, application) => {
        const { from, to, fromNumbers, toNumbers, status, apply = false } = options;
        if (
          (from === undefined) !== (to === undefined) ||
          (fromNumbers === undefined) !== (toNumbers === undefined)
        )
          throw new Refusal(
            "invalid",
            "option-needs-another",
            "Give --from with --to, and --from-numbers with --to-numbers.",
          );
        const location = from === undefined ? undefined : { from, to: to ?? "" };
        const numbers =
          fromNumbers === undefined
            ? undefined
            : { from: parseFileNumbers(fromNumbers), to: parseFileNumbers(toNumbers ?? "") };
        const { changes, output, state } = await adjust(
          call,
          { application, status, location, numbers },
          apply,
        );
        print({ applied: apply, changes }, () => sections(output.join("\n"), `${state}.`));
        if (!apply && changes.length > 0 && !changes.some(({ refusal }) => refusal))
          tell("Nothing was changed. Add --apply to do that.");
      }),
    );
}
