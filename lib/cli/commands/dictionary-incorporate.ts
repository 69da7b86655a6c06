import type { Command } from "commander";
import type { InputOf, OutputOf } from "@/lib/assembly/operations/registry";
import { definitionFiles } from "@/lib/cli/flags/definition-files";
import { type DictionaryFlags, whereFrom, withDictionaryFlags } from "@/lib/cli/flags/dictionary-flags";
import { helpOf } from "@/lib/cli/flags/input-fields";
import { action, examples } from "@/lib/cli/sessions/action";
import { tell } from "@/lib/cli/terminal/output";
import { incorporate } from "@/lib/dictionary/entries/incorporate";
import { readers } from "@/lib/text/definitions/readers";
import { counted } from "@/lib/text/formats/counted";
import { sections, table } from "@/lib/text/formats/printing";

type Flags = DictionaryFlags &
  Partial<Record<"app" | "from" | "objects" | "kind" | "as" | "encoding", string>> & {
    replace?: boolean;
    skipFaulty?: boolean;
  };
type Comparison = OutputOf<"dictionary.compare">;

async function inputFrom(options: Flags, paths: string[]): Promise<InputOf<"dictionary.compare">> {
  const { app, from, objects, kind, as, encoding, skipFaulty } = options;
  return {
    ...whereFrom(options),
    ...{ kind, as, encoding, skipFaulty },
    files: await definitionFiles(paths),
    objects: app === undefined ? undefined : { application: app, status: from, name: objects },
  };
}

function tellRemarks({ notes, skipped }: Pick<Comparison, "notes" | "skipped">): void {
  for (const note of notes) tell(note);
  for (const { source, reason } of skipped) tell(`${source} is passed over: ${reason}.`);
}

function printComparison({ files }: Comparison): string {
  const equal = files.filter(({ outcome }) => outcome === "equal").length;
  return sections(
    ...files.map(({ name, source, outcome, differences }) =>
      outcome === "undocumented"
        ? `${name} (${source}) is not documented.`
        : outcome === "different" &&
          `${name} differs from ${source}:\n${table(
            differences,
            {
              FIELD: (row) => row.field,
              ATTRIBUTE: (row) => row.attribute,
              DOCUMENTED: (row) => row.documented ?? "absent",
              DEFINITION: (row) => row.external ?? "absent",
            },
            "",
          )}`,
    ),
    `Equal: ${equal} of ${counted(files.length, "file")}.`,
  );
}

export function addIncorporateCommands(dictionary: Command): void {
  const command = (name: string, description: string): Command =>
    withDictionaryFlags(dictionary.command(`${name} [paths...]`).description(description))
      .option("--app <application>", "take this application's DDMs and copybooks")
      .option("--from <status>", "as this status has them; the latest versions unless given")
      .option("--objects <name>", "only this one, or a range such as ORD*")
      .option(
        "--kind <kind>",
        `${readers.map(({ kind }) => kind).join(", ")}; told from the text unless given`,
      )
      .option("--as <name>", helpOf(incorporate.input, "as"))
      .option("--encoding <code page>", helpOf(incorporate.input, "encoding"))
      .option("--skip-faulty", helpOf(incorporate.input, "skipFaulty"));

  command("incorporate", "document files from their definitions, given as files or folders")
    .option("--replace", helpOf(incorporate.input, "replace"))
    .addHelpText(
      "after",
      examples("dictionary incorporate ORDERS.NSD copybooks/", "dictionary incorporate --app SHOP"),
    )
    .action(
      action<Flags>(async ({ call, options, print }, ...paths) => {
        const done = await call("dictionary.incorporate", {
          ...(await inputFrom(options, paths)),
          replace: options.replace,
        });
        tellRemarks(done);
        print(done, ({ files }) =>
          table(
            files,
            {
              FILE: (row) => row.name,
              OUTCOME: (row) => row.outcome,
              FIELDS: (row) => row.fields,
              KIND: (row) => row.kind,
              FROM: (row) => row.source,
            },
            "",
          ),
        );
      }),
    );
  command("compare", "compare documented files with their definitions; exits with 1 if any differs").action(
    action<Flags>(async ({ call, options, print }, ...paths) => {
      const comparison = await call("dictionary.compare", await inputFrom(options, paths));
      tellRemarks(comparison);
      print(comparison, printComparison);
      if (!comparison.equal) process.exitCode = 1;
    }),
  );
}
