import type { Command } from "commander";
import { groupOf } from "@/lib/cli/flags/command-groups";
import { helpOf } from "@/lib/cli/flags/input-fields";
import { action, examples } from "@/lib/cli/sessions/action";
import { tell } from "@/lib/cli/terminal/output";
import { addFreeze, freezeTable } from "@/lib/release/production/set-freeze";
import { listSome } from "@/lib/text/refusal";

export function addFreezeCommands(program: Command): void {
  const freeze = groupOf(program, "freeze");
  freeze
    .command("add <name> <from> <until>")
    .description("add a window in which only an emergency release or an undo changes production")
    .requiredOption("--reason <text>", helpOf(addFreeze.input, "reason"))
    .option("--time-zone <zone>", helpOf(addFreeze.input, "timeZone"))
    .option("--app <name>", helpOf(addFreeze.input, "application"))
    .option("--status <status>", helpOf(addFreeze.input, "status"))
    .option("--weekly", helpOf(addFreeze.input, "weekly"))
    .addHelpText(
      "after",
      examples(
        "freeze add YEAR-END '2027-12-24' '2028-01-04 06:00' --time-zone Europe/Berlin --reason 'Annual accounts'",
      ),
    )
    .action(
      action<{ reason: string; timeZone?: string; app?: string; status?: string; weekly?: boolean }>(
        async ({ call, options: { app, ...options }, print }, name, from, until) => {
          const added = await call("freeze.add", { ...options, freeze: name, application: app, from, until });
          print(added, () => freezeTable([added]));
          if (added.blocks.length > 0)
            tell(`A freeze will stop what is scheduled: ${listSome(added.blocks)}.`);
        },
      ),
    );
}
