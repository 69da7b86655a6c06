import { readFile, stat } from "node:fs/promises";
import { basename } from "node:path";
import type { InputOf, OutputOf } from "@/lib/assembly/operations/registry";
import { LARGEST_DEFINITION } from "@/lib/dictionary/entries/read-definitions";
import { describeError } from "@/lib/platform/runtime/system-error";
import { readText } from "@/lib/text/formats/code-pages";
import { counted } from "@/lib/text/formats/counted";
import { aligned } from "@/lib/text/formats/printing";
import { Refusal } from "@/lib/text/refusal";
import type { Outcome } from "../outcome";
import type { Doing } from "./external-grammar";
import { isRange } from "./retrieve";
import { linesOf, nameIn, opens, type Turn } from "./turn";

// The commands that read definitions and code, from an application or from work file 1.

async function workFileOf({
  memory: { loadFile, workText },
}: Turn): Promise<{ name: string; bytes: Buffer } | undefined> {
  if (!loadFile) return workText ? { name: "CMWKF01", bytes: Buffer.from(workText) } : undefined;
  try {
    if ((await stat(loadFile)).size > LARGEST_DEFINITION)
      throw new Error(`it has more than ${LARGEST_DEFINITION / 2 ** 20} MB`);
    return { name: basename(loadFile), bytes: await readFile(loadFile) };
  } catch (error) {
    throw new Refusal(
      "invalid",
      "cannot-read",
      `The work file ${loadFile} cannot be read: ${describeError(error)}.`,
    );
  }
}

async function inputOf(
  turn: Turn,
  asked: Doing<"incorporate" | "compare">,
): Promise<InputOf<"dictionary.compare">> {
  const { kind, objects, where, name = "*" } = asked;
  if (objects) return { ...where, kind, objects };
  const file = await workFileOf(turn);
  if (!file)
    throw new Refusal(
      "invalid",
      "work-file-missing",
      "Give the LIBRARY that has the definitions, or work file 1.",
    );
  if (name !== "*" && isRange(name))
    throw new Refusal(
      "invalid",
      "work-file-read-whole",
      "A work file is read whole. Give * for the ID, or the name for its one definition.",
    );
  const files = [{ name: file.name, base64: file.bytes.toString("base64") }];
  return { ...where, kind, files, as: name === "*" ? undefined : name };
}

function remarksOf({ notes, skipped }: Pick<OutputOf<"dictionary.compare">, "notes" | "skipped">): string[] {
  return [...notes, ...skipped.map(({ source, reason }) => `${source} is passed over: ${reason}.`)];
}

export async function readDefinitions(turn: Turn, asked: Doing<"incorporate" | "compare">): Promise<Outcome> {
  if (turn.hasScreens && !asked.objects) return opens("incorporate", asked.where);
  const input = await inputOf(turn, asked);
  if (asked.does === "incorporate") {
    const done = await turn.call("dictionary.incorporate", { ...input, replace: asked.replace });
    const output = aligned(done.files.map(({ name, type, outcome }) => [name, type, outcome]));
    return {
      state: `${counted(done.files.length, "definition")} incorporated`,
      output,
      notes: remarksOf(done),
    };
  }
  const done = await turn.call("dictionary.compare", input);
  const rows = done.files.flatMap(({ name, outcome, differences }) =>
    outcome === "undocumented"
      ? [[name, "", "", "absent", "present"]]
      : differences.map((each) => [
          name,
          each.field,
          each.attribute,
          each.documented ?? "absent",
          each.external ?? "absent",
        ]),
  );
  return {
    state: `${done.files.filter(({ outcome }) => outcome === "equal").length} of ${done.files.length} equal`,
    output: rows[0] && aligned([["ID", "FIELD", "ATTRIBUTE", "DOCUMENTED", "DEFINITION"], ...rows]),
    notes: remarksOf(done),
  };
}

export async function preprocess(turn: Turn, { input, namesUser }: Doing<"preprocess">): Promise<Outcome> {
  if (turn.hasScreens && !input.library)
    return opens("preprocess", { application: input.application, status: input.status });
  const file = await workFileOf(turn);
  const done = await turn.call("dictionary.preprocess", { ...input, text: file && readText(file.bytes) });
  const reports = done.reports.flatMap(linesOf);
  if (done.text === null) throw new Refusal("invalid", "bad-definition", reports.join("\n"));
  return {
    state: `${done.member ?? "the source"} preprocessed`,
    output: [...reports, "", ...linesOf(done.text)],
    secondWorkFile: linesOf(done.text),
    notes: namesUser ? ["The user ID has no effect: references are recorded when the source is stored."] : [],
  };
}

export async function retrieveActively(
  { call, hasScreens }: Turn,
  { input }: Doing<"active">,
): Promise<Outcome> {
  const { libraryStatus: from, ...query } = input;
  if (hasScreens) return opens("active", { ...query, from });
  const { items, notes, counts } = await call("dictionary.active", input);
  const rows = items.map((each) => [each.name, each.state, each.library ?? "", each.details.join(" ")]);
  return {
    state: Object.entries(counts)
      .map(([state, count]) => `${count} ${state.replace("-", " ")}`)
      .join(", "),
    output: rows[0] && aligned([["ID", "STATE", "LIBRARY", ""], ...rows]),
    notes,
  };
}

export async function redocument({ call }: Turn, { input }: Doing<"redocument">): Promise<Outcome> {
  const { added, changed, unchanged, notes } = await call("dictionary.redocument", input);
  const output = aligned([
    ...added.map((name) => [name, "added"]),
    ...changed.map((name) => [name, "changed"]),
  ]);
  return { state: `${added.length} added, ${changed.length} changed, ${unchanged} unchanged`, output, notes };
}

export async function entryPoints(turn: Turn, asked: Doing<"entry-points">): Promise<Outcome> {
  const { command } = asked;
  const input = { ...asked.input, name: nameIn(turn, asked.type, asked.name) };
  const found = await (command
    ? turn.call("dictionary.takeEntryPoints", { ...input, command })
    : turn.call("dictionary.entryPoints", input));
  const rows = found.entryPoints.map(({ name, mark, documented }) => [
    name,
    mark ?? "",
    documented ? "" : "not documented",
  ]);
  return { state: counted(rows.length, "entry point"), output: aligned(rows), notes: found.differences };
}
