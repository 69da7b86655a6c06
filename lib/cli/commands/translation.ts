import type { Command } from "commander";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import { type DescriptionFlags, withDescription } from "@/lib/cli/flags/description-flags";
import { action, examples } from "@/lib/cli/sessions/action";
import { facts, purged, saved, sections, table } from "@/lib/cli/terminal/output";
import { readInput } from "@/lib/cli/terminal/read-input";
import { formatEntry } from "@/lib/text/formats/translation-entries";

type Table = OutputOf<"translation.show">;

function usersOf({ links }: Table): string | null {
  return links.map(({ application, status }) => `${application} in ${status}`).join(", ") || null;
}

function describeTable(shown: Table): string {
  return sections(
    facts({
      Table: shown.name,
      "Used by": usersOf(shown),
      Description: shown.description,
      Keywords: shown.keywords.join(", "),
    }),
    shown.entries.map(formatEntry).join("\n") || "It has no entries.",
  );
}

export function addTranslationCommands(program: Command): void {
  const translation = program
    .command("translation")
    .alias("ftt")
    .description("file translation tables, which give DDMs a location's DBID and FNR");
  translation
    .command("list")
    .description("list the tables")
    .action(
      action(async ({ call, print }) =>
        print(await call("translation.list", {}), (all) =>
          table(
            all,
            {
              TABLE: (t) => t.name,
              ENTRIES: (t) => t.entries.length,
              "USED BY": usersOf,
              DESCRIPTION: (t) => t.description,
            },
            "No tables.",
          ),
        ),
      ),
    );
  translation
    .command("show <name>")
    .description("show a table's entries, and the links that use it")
    .action(
      action(async ({ call, print }, name) =>
        print(await call("translation.show", { table: name }), describeTable),
      ),
    );
  for (const [verb, summary] of [
    ["add", "add a table; an entry is DBID,FNR=DBID,FNR, with * for any or the same number"],
    ["modify", "change a table; the entries given replace all that it has"],
  ] as const) {
    withDescription(translation.command(`${verb} <name> [entries...]`))
      .description(summary)
      .option("--entries <file>", "read entries from a file, one to a line")
      .addHelpText("after", examples(`translation ${verb} LIVE '20,*=120,*' 20,102=120,7`))
      .action(
        action<DescriptionFlags & { entries?: string }>(async ({ call, options, print }, name, ...given) => {
          const lines = [...(options.entries ? [await readInput(options.entries)] : []), ...given];
          const fields = { description: options.description, keywords: options.keyword };
          const entries = lines.length > 0 ? lines.join("\n") : undefined;
          print(await call(`translation.${verb}`, { table: name, entries, ...fields }), describeTable);
        }),
      );
  }
  translation
    .command("copy <name> <new-name>")
    .description("add a table like another")
    .action(
      action(async ({ call, print }, name, to) =>
        print(await call("translation.copy", { table: name, to }), saved),
      ),
    );
  translation
    .command("purge <name>")
    .description("remove a table that no link uses")
    .action(
      action(async ({ call, print }, name) =>
        print(await call("translation.purge", { table: name }), purged),
      ),
    );
}
