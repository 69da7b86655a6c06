import type { Command } from "commander";
import { action } from "@/lib/cli/sessions/action";

export function addSystemObjectCommands(program: Command): void {
  const command = program
    .command("system-object")
    .description("the names that the platform supplies, whose absence raises nothing");
  const describe = ({ names }: { names: string[] }): string => names.join("\n");
  command
    .command("list")
    .description("list the names and ranges")
    .action(action(async ({ call, print }) => print(await call("systemObject.list", {}), describe)));
  for (const verb of ["add", "remove"] as const) {
    command
      .command(`${verb} <names...>`)
      .description(`${verb} names or ranges, such as ACME*`)
      .action(
        action(async ({ call, print }, ...names) =>
          print(
            await call("systemObject.set", { [verb]: names }),
            (list) => `The list has ${list.names.length} entries.`,
          ),
        ),
      );
  }
}
