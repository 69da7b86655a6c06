import type { Command } from "commander";
import { action, examples } from "@/lib/cli/sessions/action";
import { table, tell } from "@/lib/cli/terminal/output";

export function addApplymodCommands(program: Command): void {
  const applymod = program.command("applymod").description("the installation's defaults for PAC's switches");
  applymod
    .command("list")
    .description("list the applymods and their defaults")
    .action(
      action(async ({ call, print }) =>
        print(await call("applymod.list", {}), (all) =>
          table(
            all,
            {
              NUMBER: (a) => a.number,
              NAME: (a) => a.name,
              DEFAULT: (a) => a.setting,
              DOES: (a) => `${a.label}.${a.note ? ` ${a.note}` : ""}`,
            },
            "",
          ),
        ),
      ),
    );
  applymod
    .command("set <applymod> <setting>")
    .description("N or Y is where a new event starts; D (off) or A (on) holds for every event")
    .addHelpText("after", examples("applymod set 29 A"))
    .action(
      action(async ({ call, print }, applymod, setting) => {
        const saved = await call("applymod.set", { applymod, setting });
        if (saved.scope === "none") tell(`It has no effect here. ${saved.note}`);
        print(saved, ({ number, name, setting }) => `Applymod ${number} (${name}) is ${setting}.`);
      }),
    );
}
