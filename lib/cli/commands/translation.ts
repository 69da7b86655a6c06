import type { Command } from "commander";
import { groupOf } from "@/lib/cli/flags/command-groups";
import { type DescriptionFlags, withDescription } from "@/lib/cli/flags/description-flags";
import { action, examples } from "@/lib/cli/sessions/action";
import { readInput } from "@/lib/cli/terminal/read-input";
import { describeTable } from "@/lib/estate/translations/tables";

export function addTranslationCommands(program: Command): void {
  const translation = groupOf(program, "translation");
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
}
