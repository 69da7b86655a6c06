import type { Command } from "commander";
import { action } from "@/lib/cli/sessions/action";
import { purged, saved, table } from "@/lib/cli/terminal/output";

export function addKeywordCommands(program: Command): void {
  const keyword = program
    .command("keyword")
    .description("describe, rename and purge the keywords of entities");
  keyword
    .command("list")
    .description("list the keywords, with what has them")
    .action(
      action(async ({ call, print }) =>
        print(await call("keyword.list", {}), (all) =>
          table(
            all,
            {
              NAME: (each) => each.name,
              DESCRIPTION: (each) => each.description,
              "USED BY": (each) => each.usedBy.join(", "),
            },
            "No keywords.",
          ),
        ),
      ),
    );
  for (const [verb, usage] of [
    ["add", "[description]"],
    ["modify", "<description>"],
  ] as const)
    keyword
      .command(`${verb} <name> ${usage}`)
      .description(`${verb} a keyword`)
      .action(
        action(async ({ call, print }, name, description = "") =>
          print(await call(`keyword.${verb}`, { keyword: name, description }), saved),
        ),
      );
  for (const verb of ["copy", "rename"] as const)
    keyword
      .command(`${verb} <name> <to>`)
      .description(
        verb === "copy" ? "add a keyword with another's description" : "rename a keyword wherever it is used",
      )
      .action(
        action(async ({ call, print }, name, to) =>
          print(await call(`keyword.${verb}`, { keyword: name, to }), saved),
        ),
      );
  keyword
    .command("purge <name>")
    .description("delete a keyword, and take it off whatever has it")
    .action(
      action(async ({ call, print }, name) => print(await call("keyword.purge", { keyword: name }), purged)),
    );
}
