import type { Command } from "commander";
import { action, examples } from "@/lib/cli/sessions/action";
import { table } from "@/lib/cli/terminal/output";

export function addExitCommands(program: Command): void {
  const exit = program
    .command("exit")
    .description('user exits: the site\'s own rules, from "exits" in the data folder');
  exit
    .command("list")
    .description("list the exits, their files, and which are on")
    .action(
      action(async ({ call, print }) =>
        print(await call("exit.list", {}), (all) =>
          table(
            all,
            {
              EXIT: (e) => e.pacName,
              NAME: (e) => e.name,
              ON: (e) => (e.on ? "on" : ""),
              FILE: (e) => e.files.join(", "),
              CALLED: (e) => e.summary,
            },
            "",
          ),
        ),
      ),
    );
  for (const verb of ["on", "off"]) {
    exit
      .command(`${verb} <exit>`)
      .description(`switch an exit ${verb}, by its number or name`)
      .addHelpText("after", examples(`exit ${verb} 25`))
      .action(
        action(async ({ call, print }, exit) =>
          print(
            await call("exit.switch", { exit, on: verb === "on" }),
            ({ pacName, name }) => `${pacName} (${name}) is ${verb}.`,
          ),
        ),
      );
  }
}
