import type { Command } from "commander";
import type { InputOf } from "@/lib/assembly/operations/registry";
import { type DescriptionFlags, withDescription } from "@/lib/cli/flags/description-flags";
import { action, examples } from "@/lib/cli/sessions/action";
import { purged, saved, table } from "@/lib/cli/terminal/output";

type Type = InputOf<"status.add">["type"];

export function addStatusCommands(program: Command): void {
  const status = program.command("status").description("the stages of the life cycle");
  status
    .command("list")
    .description("list statuses")
    .action(
      action(async ({ call, print }) => {
        print(await call("status.list", {}), (all) =>
          table(
            all,
            {
              STATUS: (s) => s.name,
              TYPE: (s) => (s.neighbour ? `${s.type} (${s.neighbour})` : s.type),
              KEYWORDS: (s) => s.keywords.join(", ") || null,
              DESCRIPTION: (s) => s.description,
            },
            "",
          ),
        );
      }),
    );
  withDescription(status.command("add <name> <type>"))
    .description(
      "add a status of type development, maintenance, test, production, incorporation, neighbour or external",
    )
    .option("--neighbour <app>", "the application that a neighbour status stands for")
    .addHelpText("after", examples("status add USER_TEST test"))
    .action(
      action<DescriptionFlags & { neighbour?: string }>(
        async ({ call, options: { description, keyword, neighbour }, print }, name, type) => {
          print(
            await call("status.add", {
              status: name,
              type: type.toLowerCase() as Type,
              neighbour,
              description,
              keywords: keyword,
            }),
            saved,
          );
        },
      ),
    );
  withDescription(status.command("modify <name>"))
    .description("change a status")
    .option("--type <type>", "only while no application uses it")
    .option("--neighbour <app>", "the application that a neighbour status stands for")
    .action(
      action<DescriptionFlags & { type?: string; neighbour?: string }>(
        async ({ call, options: { description, keyword, type, neighbour }, print }, name) => {
          print(
            await call("status.modify", {
              status: name,
              type: type?.toLowerCase() as Type | undefined,
              neighbour,
              description,
              keywords: keyword,
            }),
            saved,
          );
        },
      ),
    );
  for (const [verb, description] of [
    ["copy", "add a status like another"],
    ["rename", "give a status another name"],
  ] as const) {
    status
      .command(`${verb} <name> <new-name>`)
      .description(description)
      .action(
        action(async ({ call, print }, name, to) =>
          print(await call(`status.${verb}`, { status: name, to }), saved),
        ),
      );
  }
  status
    .command("purge <name>")
    .description("remove a status that no application uses")
    .action(
      action(async ({ call, print }, name) => print(await call("status.purge", { status: name }), purged)),
    );
}
