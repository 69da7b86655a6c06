import { basename } from "node:path";
import type { Command } from "commander";
import { compareObjects } from "@/lib/analysis/comparisons/compare-objects";
import { groupOf } from "@/lib/cli/flags/command-groups";
import { ignoreList, readSide, type Side, SIDES } from "@/lib/cli/flags/compare-words";
import { helpOf } from "@/lib/cli/flags/input-fields";
import { action, examples, type Invocation, repeated, wholeNumber } from "@/lib/cli/sessions/action";
import { plain, tell } from "@/lib/cli/terminal/output";
import { readBytes } from "@/lib/cli/terminal/read-input";
import { LARGEST_FILE } from "@/lib/platform/contents/packed";
import { findObjectType, installedTypes } from "@/lib/platform/vocabulary/installed-types";
import { type ComparedFile, patchFiles } from "@/lib/text/compare/compare-files";
import { type Ignorable, ignorables } from "@/lib/text/compare/ignorable";
import { heldAs, listAsCsv } from "@/lib/text/compare/list-csv";
import { describeCounts } from "@/lib/text/compare/marks";
import { detectCodePage, isEbcdic, parseCodePage } from "@/lib/text/formats/code-pages";
import { typeOfFileName } from "@/lib/text/formats/object-files";
import { sections, table } from "@/lib/text/formats/printing";
import { Refusal } from "@/lib/text/refusal";

/** As for `diff`. */
const [EQUAL, DIFFERENT, TROUBLE] = [0, 1, 2];

const side = compareObjects.input.shape.before;

/** Every subcommand ignores alike, and fails with 2, since 1 means "different". */
function subcommand(parent: Command, usage: string, description: string): Command {
  return parent
    .command(usage)
    .description(description)
    .option("--ignore <what>", `any of ${ignorables.join(", ")}; or comments, or all`, ignoreList)
    .exitOverride((error) => {
      error.exitCode &&= TROUBLE;
      throw error;
    })
    .hook("preAction", () => void (process.exitCode = TROUBLE));
}

function printPatch(
  { equal, notes, patch }: { equal: boolean; notes: string[]; patch: Buffer },
  json: boolean,
): void {
  if (json) {
    console.log(
      JSON.stringify({ equal, notes, patch: patch.toString(), base64: patch.toString("base64") }, null, 2),
    );
  } else {
    notes.forEach(tell);
    // A pipe or a file gets the very bytes, so that the patch applies.
    process.stdout.write(process.stdout.isTTY ? plain(patch.toString().replaceAll("\r\n", "\n")) : patch);
  }
  process.exitCode = equal ? EQUAL : DIFFERENT;
}

interface FileOptions {
  ignore?: Ignorable[];
  type?: string;
  encoding?: string[];
  context?: number;
}

async function compareFiles(this: Command, first: string, second: string): Promise<void> {
  const {
    ignore = [],
    encoding = [],
    context,
    json = false,
    ...options
  } = this.optsWithGlobals<FileOptions & { json?: boolean }>();
  if (encoding.length > 2)
    throw new Refusal(
      "invalid",
      "conflicting-options",
      "Give --encoding once for both files, or once for each.",
    );
  if (first === "-" && second === "-")
    throw new Refusal("invalid", "conflicting-options", "Only one of the two can be standard input.");
  const type = options.type
    ? findObjectType(options.type)
    : findObjectType(typeOfFileName(first, installedTypes()) ?? typeOfFileName(second, installedTypes()));
  if (options.type && !type)
    throw new Refusal("invalid", "no-type", `${options.type} is not an object type.`);
  if (!type && ignore.some((each) => each !== "blanks"))
    throw new Refusal(
      "invalid",
      "language-unknown",
      "The files' names do not tell their language, which --ignore needs. Give --type, such as P or 3COS.",
    );

  const guesses: string[] = [];
  const read = async (path: string, declared: string | undefined): Promise<ComparedFile> => {
    const bytes = await readBytes(path, LARGEST_FILE);
    const codePage = detectCodePage(bytes, declared === undefined ? undefined : parseCodePage(declared));
    if (isEbcdic(codePage) && !declared)
      guesses.push(`${path} was read as ${codePage}. --encoding names another EBCDIC page.`);
    return { path, bytes, codePage };
  };
  const { equal, notes, pieces } = patchFiles(
    await read(first, encoding[0]),
    await read(second, encoding.at(-1)),
    { ignore, type },
    context,
  );
  printPatch({ equal, notes: [...guesses, ...notes], patch: Buffer.concat([...pieces]) }, json);
}

interface ObjectOptions extends Omit<FileOptions, "encoding"> {
  encoding?: string;
  with?: string;
  loadable?: boolean;
  entries?: boolean;
  messages?: string;
}

async function compareObject(
  session: Invocation<ObjectOptions>,
  application: string,
  name: string,
  ...places: string[]
): Promise<void> {
  const { call, options, json, print, sendToCompare } = session;
  const { ignore, context, type, loadable, messages, encoding } = options;
  const sideOf = async (place: string, objectName: string): Promise<Side> => {
    const types = type ? [type] : undefined;
    if (!/^\.{0,2}\//.test(place))
      return { ...readSide(place, application), name: objectName, types, loadable };
    const id = await sendToCompare(await readBytes(place, LARGEST_FILE));
    return { upload: { id, fileName: basename(place), codePage: encoding }, types };
  };
  const [first = "CONTROL", second = "DEVELOPMENT"] = places;
  const input = {
    before: await sideOf(first, name),
    after: await sideOf(second, options.with ?? name),
    ignore,
  };
  if (!options.entries && !messages) {
    const { base64, ...verdict } = await call("compare.patch", { ...input, of: "objects", context });
    return printPatch({ ...verdict, patch: Buffer.from(base64, "base64") }, json);
  }
  const { entries, notes } = await call("compare.objects", { ...input, messages });
  if (!entries)
    throw new Refusal(
      "invalid",
      "has-no-entries",
      `Only DDMs and message files have entries, and ${name} is neither. Leave out --entries.`,
    );
  notes.forEach(tell);
  print(entries, () =>
    table(
      entries,
      {
        "": (e) => e.mark,
        ENTRY: (e) => e.key,
        FIRST: (e) => e.before,
        SECOND: (e) => e.after,
        DIFFERS: (e) => e.changed.join(", "),
      },
      "No entries.",
    ),
  );
  process.exitCode = entries.every(({ mark }) => mark === "=") ? EQUAL : DIFFERENT;
}

interface ListOptions {
  ignore?: Ignorable[];
  type?: string[];
  loadable?: boolean;
  differences?: boolean;
  select?: string;
  csv?: boolean;
  patch?: boolean;
}

async function compareLists(
  { call, options, json, print }: Invocation<ListOptions>,
  application: string,
  first: string,
  second: string,
  name?: string,
): Promise<void> {
  const { ignore, type: types, loadable, select } = options;
  const sideOf = (place: string): Side => ({
    ...readSide(place, application),
    name,
    types,
    loadable,
    select,
  });
  const input = { before: sideOf(first), after: sideOf(second), ignore };
  if (options.csv && (options.patch || json))
    throw new Refusal("invalid", "conflicting-options", "--csv goes with neither --patch nor --json.");
  if (options.patch) {
    const { base64, ...verdict } = await call("compare.patch", { ...input, of: "lists" });
    return printPatch({ ...verdict, patch: Buffer.from(base64, "base64") }, json);
  }
  const result = await call("compare.lists", {
    ...input,
    marks: options.differences ? ["!", ">", "<"] : undefined,
  });
  const { items, counts, before, after } = result;
  result.notes.forEach(tell);
  if (options.csv) process.stdout.write(listAsCsv(items));
  else {
    print(result, () =>
      sections(
        `First: ${before.label}\nSecond: ${after.label}`,
        table(
          items,
          {
            "": (o) => o.mark,
            NAME: (o) => o.name,
            TYPE: (o) => o.type,
            FIRST: (o) => heldAs(o.before),
            SECOND: (o) => heldAs(o.after),
            NOTE: (o) => o.note ?? "",
          },
          "",
        ),
        describeCounts(counts),
      ),
    );
  }
  process.exitCode = counts["!"] + counts[">"] + counts["<"] === 0 ? EQUAL : DIFFERENT;
}

export function addCompareCommands(program: Command): void {
  const compare = groupOf(program, "compare");

  subcommand(
    compare,
    "files <a> <b>",
    "print a unified diff of two files (- for standard input); it needs no database",
  )
    .option("--type <code>", "their object type, where the names do not tell it")
    .option(
      "--encoding <code page>",
      "where the bytes cannot tell; give it twice for two code pages",
      repeated,
    )
    .option("-U, --context <lines>", "lines around each change (default: 3)", wholeNumber)
    .addHelpText("after", examples("compare files old/ORDINV.cbl new/ORDINV.cbl --ignore comments,sequence"))
    .action(compareFiles);

  subcommand(
    compare,
    "object <app> <name> [first] [second]",
    "print a unified diff of an object (default: CONTROL against DEVELOPMENT)",
  )
    .option("--type <code>", "its type, where two objects share the name")
    .option("--with <name>", "the object on the second side, if it has another name")
    .option("--loadable", helpOf(side, "loadable"))
    .option("--entries", "a DDM by field, or a message file by number")
    .option("--messages <range>", helpOf(compareObjects.input, "messages"))
    .option("--encoding <code page>", "of a file on this machine, where the bytes cannot tell")
    .option("-U, --context <lines>", "lines around each change (default: 3)", wholeNumber)
    .addHelpText("after", SIDES)
    .addHelpText(
      "after",
      examples(
        "compare object ORDERS ORD-CALC 1 2",
        "compare object ORDERS CUSTOMER PRODUCTION DEVELOPMENT --entries",
      ),
    )
    .action(action(compareObject));

  subcommand(
    compare,
    "lists <app> <first> <second> [range]",
    "pair objects by name: = equal, ! different, > only in the first, < only in the second",
  )
    .option("--type <code>", "only this type; may be repeated", repeated)
    .option("--loadable", helpOf(side, "loadable"))
    .option("--select <clause>", helpOf(side, "select"))
    .option("--differences", "leave out what is equal")
    .option("--csv", "print CSV")
    .option("--patch", "print one patch of all that differs")
    .addHelpText("after", SIDES)
    .addHelpText(
      "after",
      examples(
        "compare lists ORDERS PRODUCTION TEST --differences",
        "compare lists ORDERS PRODUCTION files:PRODUCTION",
      ),
    )
    .action(action(compareLists));

  subcommand(
    compare,
    "events <first> <second>",
    "print a unified diff of two events' object lists, as they are written",
  )
    .addHelpText("after", examples("compare events ORD-11 ORD-12"))
    .action(
      action<Pick<ListOptions, "ignore">>(async ({ call, options: { ignore }, json }, first, second) => {
        const sides = { before: { list: first }, after: { list: second } };
        const { base64, ...verdict } = await call("compare.patch", { ...sides, ignore, of: "objects" });
        printPatch({ ...verdict, patch: Buffer.from(base64, "base64") }, json);
      }),
    );
}
