import { readFile, writeFile } from "node:fs/promises";
import { type Command, Option } from "commander";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import { action, examples, type Invocation } from "@/lib/cli/sessions/action";
import { tell } from "@/lib/cli/terminal/output";
import { readInput } from "@/lib/cli/terminal/read-input";
import { describeError } from "@/lib/platform/runtime/system-error";
import { findObjectType } from "@/lib/platform/vocabulary/installed-types";
import { type Choice, findConflicts, resolveConflicts } from "@/lib/text/compare/conflict-marks";
import { counted } from "@/lib/text/formats/counted";
import { normalizeName } from "@/lib/text/formats/names";
import { sections } from "@/lib/text/formats/printing";
import { Refusal } from "@/lib/text/refusal";

type Merge = OutputOf<"merge.show">;

interface Options {
  type?: string;
  take?: Choice;
  output?: string;
  resolved?: string;
  encoding?: string;
  dryRun?: boolean;
}

interface Outcome extends Pick<
  Merge,
  "name" | "type" | "status" | "ref" | "path" | "version" | "baseVersion"
> {
  saved: boolean;
  /** Those that are still open, each with its marks. */
  conflicts: { line: number; text: string }[];
}

const LINES_AROUND = 2;

/** Beside a text that is taken away to be resolved. It says what was merged, since both sides may move on meanwhile. */
const stampFile = (path: string): string => `${path}.merging`;
const stampOf = ({ application, name, type, version, hash }: Merge): string =>
  `${application} ${name} ${type} ${version} ${hash}`;

async function writeOut(path: string, merge: Merge, text: string): Promise<void> {
  try {
    await writeFile(path, text, { flag: "wx" });
    await writeFile(stampFile(path), `${stampOf(merge)}\n`);
  } catch (error) {
    throw new Refusal(
      "invalid",
      "cannot-write",
      `${path} cannot be written: ${describeError(error)}. Name a new file.`,
    );
  }
}

async function readBack(path: string, merge: Merge, encoding: string | undefined): Promise<string> {
  const text = await readInput(path, encoding);
  const stamp = await readFile(stampFile(path), "utf8").catch(() => undefined);
  if (stamp?.trim() === stampOf(merge)) return text;
  const cause = stamp
    ? `is not the merge of ${merge.path}, as it is now, with version ${merge.version}`
    : `has no ${stampFile(path)} beside it to say what was merged`;
  throw new Refusal(
    "conflict",
    "file-changed",
    `${path} ${cause}, so nothing was saved. Start again with --output and a new file, and carry your decisions over.`,
  );
}

async function mergeOne({ call, options }: Invocation<Options>, merge: Merge): Promise<Outcome> {
  const { take, output, resolved, encoding, dryRun } = options;
  const { application, name, type, status, ref, path, version, baseVersion, hash } = merge;
  let text = resolved ? await readBack(resolved, merge, encoding) : merge.text;
  let open = resolved || merge.conflicts === 0 ? [] : findConflicts(text.split("\n"));
  if (take) [text, open] = [resolveConflicts(text, open, take), []];
  if (!resolved) for (const note of merge.notes) tell(`${name}: ${note}`);
  if (output) await writeOut(output, merge, text);
  const saved = open.length === 0 && !output && !dryRun;
  if (saved) await call("merge.save", { application, status, ref, name, type, version, hash, text });
  const lines = text.split("\n");
  const conflicts = open.map(({ mine, end }) => ({
    line: mine + 1,
    text: lines.slice(Math.max(0, mine - LINES_AROUND), end + 1 + LINES_AROUND).join("\n"),
  }));
  return { name, type, status, ref, path, version, baseVersion, saved, conflicts };
}

const fileOf = ({ path, status, ref }: Pick<Merge, "path" | "status" | "ref">): string =>
  `${path} in ${status}${ref ? ` (branch ${ref})` : ""}`;

function describe(outcome: Outcome): string {
  const { name, version, saved, conflicts } = outcome;
  if (saved) return `${name}: version ${version} is merged into ${fileOf(outcome)}.`;
  return sections(
    `${name}: ${conflicts.length > 0 ? counted(conflicts.length, "conflict") : "no conflict"} with version ${version}. ${fileOf(outcome)} is unchanged.`,
    ...conflicts.map(({ line, text }) => `At line ${line}:\n${text.trimEnd()}`),
  );
}

async function mergeEvent(session: Invocation<Options>, given: string, name?: string): Promise<void> {
  const { call, options, print } = session;
  const event = normalizeName(given);
  const { application, from, items, delivery } = await call("merge.list", { event });
  const chosen = items.filter(
    (item) =>
      (!name || item.name === normalizeName(name)) &&
      (!options.type || item.type === findObjectType(options.type)?.code),
  );
  const ofName = name ? ` of ${normalizeName(name)}` : "";
  if (chosen.length === 0)
    throw new Refusal(
      "not-found",
      "nothing-to-merge",
      delivery
        ? `${event} has no conflict${ofName} left that a merge settles.`
        : `${event} has no regression${ofName} that a merge resolves. "paceline event validate ${event}" looks again.`,
    );
  if (chosen.length > 1 && (options.output ?? options.resolved))
    throw new Refusal(
      "invalid",
      "ambiguous-object",
      `${event} has ${chosen.length} objects to merge. Name the one that the file is for.`,
    );

  // A file that is binary or too large holds up no other. Any other refusal comes before a file changes.
  const merges: Merge[] = [];
  const uneditable: Refusal[] = [];
  for (const item of chosen)
    try {
      merges.push(await call("merge.show", { application, ...item }));
    } catch (error) {
      if (!(error instanceof Refusal && error.code === "not-editable" && chosen.length > 1)) throw error;
      uneditable.push(error);
    }
  const outcomes: Outcome[] = [];
  for (const merge of merges) {
    if (merge.merged) tell(`${fileOf(merge)} has the changes of version ${merge.version} already.`);
    else outcomes.push(await mergeOne(session, merge));
  }
  print(outcomes, () => sections(...outcomes.map(describe)));

  const elsewhere = chosen.find(({ status }) => status !== from);
  const open = outcomes.find(({ conflicts }) => conflicts.length > 0);
  if (options.output)
    return tell(`Edit ${options.output}, then repeat this with --resolved in place of --output.`);
  if (!options.dryRun && (outcomes.length < merges.length || outcomes.some(({ saved }) => saved))) {
    if (delivery) tell("The next event from DEVELOPMENT makes a version of what was merged.");
    else if (elsewhere)
      tell(
        `An event from ${elsewhere.status} makes a version of it, to take the place of the one in ${event}.`,
      );
    else
      tell(
        `${event} was validated again. Its state is now: ${(await call("event.validate", { event })).state}.`,
      );
  }
  for (const { message } of uneditable.slice(open ? 0 : 1)) tell(message);
  if (open)
    throw new Refusal(
      "conflict",
      "conflicts-left",
      `Conflicts are left. Settle them with --take, on the event's page, or in a file: paceline merge ${event} ${open.name} --output FILE`,
    );
  if (uneditable[0]) throw uneditable[0];
}

export function addMergeCommand(program: Command): void {
  program
    .command("merge <event> [name]")
    .description(
      "resolve an event's regressions or a delivery's conflicts, by merging the other side's changes into the files",
    )
    .option("--type <code>", "the object's type, where two share the name")
    .addOption(
      new Option("--take <side>", "settle every conflict this way").choices(["mine", "theirs", "both"]),
    )
    .option("--output <file>", "write the merge, with its conflict marks, to a new file and save nothing")
    .addOption(
      new Option("--resolved <file>", "save that file, once you have edited it").conflicts([
        "take",
        "output",
        "dryRun",
      ]),
    )
    .option("--encoding <code page>", "of the resolved file, where the bytes cannot tell")
    .option("--dry-run", "show the conflicts, and save nothing")
    .addHelpText(
      "after",
      examples(
        "merge ORD-12",
        "merge ORD-12 ORD-CALC --output calc.txt",
        "merge ORD-12 ORD-CALC --resolved calc.txt",
      ),
    )
    .action(action(mergeEvent));
}
