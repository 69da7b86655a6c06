import { writeFile } from "node:fs/promises";
import type { Command } from "commander";
import { preprocess } from "@/lib/dictionary/implementation/preprocess";
import { type DictionaryFlags, whereFrom, withDictionaryFlags } from "@/lib/cli/flags/dictionary-flags";
import { helpOf } from "@/lib/cli/flags/input-fields";
import { action, examples } from "@/lib/cli/sessions/action";
import { tell } from "@/lib/cli/terminal/output";
import { readInput } from "@/lib/cli/terminal/read-input";
import { describeError } from "@/lib/platform/runtime/system-error";
import { sections, table } from "@/lib/text/formats/printing";
import { Refusal } from "@/lib/text/refusal";

type Flags = DictionaryFlags &
  Partial<Record<"member" | "app" | "defaults" | "encoding" | "output", string>> & { references?: boolean };

async function writeOutput(path: string, text: string): Promise<void> {
  await writeFile(path, text).catch((error: unknown) => {
    throw new Refusal("invalid", "cannot-write", `${path} cannot be written: ${describeError(error)}.`);
  });
}

export function addPreprocessCommand(dictionary: Command): void {
  withDictionaryFlags(dictionary.command("preprocess <language> [file]"))
    .description(
      "put copy code in place of the EXEC ADABAS statements of a cobol, pli or bal source; exits with 1 on an error",
    )
    .option("--member <name>", helpOf(preprocess.input, "member"))
    .option("--app <application>", helpOf(preprocess.input, "library"))
    .option("--defaults <set>", helpOf(preprocess.input, "defaults"))
    .option("--encoding <code page>", "which EBCDIC page the file is in")
    .option("--output <file>", "write the result there, and not to standard output")
    .option("--references", "also list its references")
    .addHelpText(
      "after",
      examples(
        "dictionary preprocess cobol ORDLIST.cbl --output build/ORDLIST.cbl",
        "dictionary preprocess pli --app SHOP --member ORDSUM",
      ),
    )
    .action(
      action<Flags>(async ({ call, options, print, json }, language, file) => {
        const { member, app: library, defaults, encoding, output } = options;
        const done = await call("dictionary.preprocess", {
          ...whereFrom(options),
          ...{ language, member, library, defaults },
          text: file === undefined ? undefined : await readInput(file, encoding),
        });
        if (done.text === null) process.exitCode = 1;
        else if (output !== undefined) await writeOutput(output, done.text);
        if (json) return print(done, String);
        // A compiler reads this, so it goes out as it is.
        if (output === undefined) process.stdout.write(done.text ?? "");
        const references = table(
          done.references,
          { LINE: (each) => each.line, KIND: (each) => each.kind, NAME: (each) => each.name },
          "No references.",
        );
        tell(sections(...done.reports, Boolean(options.references) && references));
      }),
    );
}
