import type { OutputOf } from "@/lib/assembly/operations/registry";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { attributeFacts } from "@/lib/text/definitions/attributes";
import { describeField } from "@/lib/text/definitions/describe-field";
import { type EntryType, fileTypes } from "@/lib/text/definitions/entry";
import { formatAndLength } from "@/lib/text/definitions/field";
import { counted } from "@/lib/text/formats/counted";
import { inRange, parseRange } from "@/lib/text/formats/names";
import { aligned, factLines } from "@/lib/text/formats/printing";
import { Refusal } from "@/lib/text/refusal";
import type { Outcome } from "../outcome";
import type { Retrieval, Where } from "./entry-grammar";
import type { General } from "./grammar";
import type { PredictSettings } from "./settings";
import { entryPage, linesOf, nameIn, opens, type Turn, typeIn } from "./turn";

type Listed = OutputOf<"dictionary.list">["items"][number];
type Shown = OutputOf<"dictionary.show">;

export const isRestricted = ({ settings }: Turn): boolean => Object.keys(settings.restriction).length > 0;
export const isRange = (name: string): boolean => parseRange(name).kind !== "exact";

function hasKeywords({ keywords, owners }: Listed, restriction: PredictSettings["restriction"]): boolean {
  const has = (keyword: unknown): boolean => keywords.includes(keyword as string);
  const wanted = ["KEY", "KEY2", "KEY3", "KEY4", "KEY5"].flatMap((key) => restriction[key] ?? []);
  return (
    (wanted.length === 0 || (restriction["KEY-OP"] === "AND" ? wanted.every(has) : wanted.some(has))) &&
    !has(restriction["KEY-NOT"]) &&
    (!restriction.OWNER || owners.includes(restriction.OWNER as string))
  );
}

/** Without any scan option, the abstract is scanned. Unless it is absolute, the value must be a word of its own. */
async function holdsValue({ call, settings }: Turn, listed: Listed, where: Where): Promise<boolean> {
  const on = (option: string): boolean => settings.restriction[`SCAN-${option}`] === true;
  const value = String(settings.restriction["SCAN-VALUE"] ?? "").replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  if (value === "") return true;
  const { name, type, abstract } = listed;
  const isDeep = on("DESC") || on("RULES");
  const entry = isDeep ? (await call("dictionary.show", { ...where, name, type })).entry : undefined;
  const texts = [
    (on("ABSTRACTS") || on("COMMENTS") || !(isDeep || on("OBJ-ID"))) && abstract,
    on("OBJ-ID") && name,
    on("DESC") && entry?.description,
    on("RULES") && entry?.type === "VE" && [entry.code, ...entry.values].join("\n"),
  ];
  const pattern = on("ABSOLUTE") ? value : `(?<![\\p{L}\\p{N}])${value}(?![\\p{L}\\p{N}])`;
  return texts.some((text) => text && new RegExp(pattern, on("IGNORE-CASE") ? "iu" : "u").test(text));
}

/** Those in the range that pass SET RESTRICTION. */
export async function findEntries(
  turn: Turn,
  type: EntryType | undefined,
  name: string,
  where: Where,
  field?: string,
): Promise<Listed[]> {
  const types = type && (type === "FIA" ? [...fileTypes] : [type]);
  const { items } = await turn.call("dictionary.list", { ...where, types, field });
  const [range, found] = [parseRange(name), [] as Listed[]];
  for (const each of items)
    if (
      inRange(range, each.name) &&
      hasKeywords(each, turn.settings.restriction) &&
      (await holdsValue(turn, each, where))
    )
      found.push(each);
  return found;
}

function printEntry(
  { entry, fields, recordLength, names, namedBy }: Shown,
  output: PredictSettings["output"],
): string[] {
  const on = (option: string): boolean => output[option] !== false;
  const { "Entry points": entryPoints, "Natural code": code = "", ...attributes } = attributeFacts(entry);
  const sorted = output["SORT-EL"]
    ? fields.toSorted((one, other) => one.name.localeCompare(other.name))
    : fields;
  const columns = (offset: string, size: string): string[] => (on("POS") ? [offset, size] : []);
  const rows = sorted.map((field) => [
    String(field.level),
    field.name,
    formatAndLength(field),
    ...columns(String(field.offset ?? ""), String(field.size ?? "")),
    describeField(on("VERIFICATIONS") ? field : { ...field, rules: undefined }),
  ]);
  return [
    `${objectType(entry.type).label} ${entry.name}`,
    ...linesOf(entry.abstract).slice(0, Number(output["ABSTRACT-CUR"] ?? output["COMMENT-CUR"] ?? Infinity)),
    ...factLines({
      ...(on("ATTR-CUR") && { ...attributes, "Record length": recordLength }),
      ...(on("ENTRY-POINTS") && { "Entry points": entryPoints }),
      ...(on("KEY-CUR") && { Keywords: entry.keywords }),
      ...(on("OW-CUR") && { Owners: entry.owners }),
      Names: names.map(({ name }) => name),
      "Named by": namedBy.map(({ name }) => name),
    }),
    ...(on("DESC-CUR") ? linesOf(entry.description) : []),
    ...(on("RULE") ? linesOf(code) : []),
    ...(rows[0] ? aligned([["L", "FIELD", "FORMAT", ...columns("OFFSET", "BYTES"), ""], ...rows]) : []),
  ];
}

async function retrieveFields(turn: Turn, { name = "*", where }: Retrieval): Promise<Outcome> {
  const [range, rows] = [parseRange(name), [] as string[][]];
  for (const file of await findEntries(turn, "FIA", "*", where, name)) {
    const { fields } = await turn.call("dictionary.show", { ...where, name: file.name });
    for (const field of fields)
      if (inRange(range, field.name))
        rows.push([file.name, field.name, formatAndLength(field), describeField(field)]);
  }
  return {
    state: counted(rows.length, "field"),
    output: rows[0] && aligned([["FILE", "FIELD", "FORMAT", ""], ...rows]),
  };
}

export async function retrieve(turn: Turn, asked: Retrieval): Promise<Outcome> {
  const { call, settings, hasScreens } = turn;
  const { does, where, plan } = asked;
  if (asked.type === "field") {
    if (plan)
      throw new Refusal(
        "invalid",
        "field-is-no-entry",
        "PLAN takes entries, and a field is none. Select their files.",
      );
    return retrieveFields(turn, asked);
  }
  if (does === "retrieve" && !asked.type && !asked.name && !settings.type && hasScreens) return opens("");
  const type = typeIn(turn, asked.type);
  const name = nameIn(turn, type, asked.name ?? (does === "display" ? settings.hot[type] : undefined) ?? "*");
  if (does !== "select" && !isRange(name) && !plan) {
    const shown = await call("dictionary.show", { ...where, name, type });
    return hasScreens
      ? opens(entryPage(shown.entry), where)
      : { state: "shown", output: printEntry(shown, settings.output) };
  }
  if (hasScreens && does !== "display" && !plan && !isRestricted(turn))
    return opens("", {
      ...where,
      type: type === "FIA" ? undefined : type,
      search: name === "*" ? undefined : name,
    });
  const found = await findEntries(turn, type, name, where);
  const state = counted(found.length, "entry", "entries");
  if (plan) {
    const place = [
      where.application && ` DICTIONARY=${where.application}`,
      where.status && ` STATUS=${where.status}`,
    ];
    await call("workplan.addCommands", {
      commands: found.map((each) => `${plan} ID=${each.name}${place.join("")}`),
    });
    return { state: `${state} put in the workplan` };
  }
  if (does !== "display") {
    const rows = found.map((each) => [each.name, each.type, each.fault ?? linesOf(each.abstract)[0] ?? ""]);
    return { state, output: rows[0] && aligned([["ID", "TYPE", "ABSTRACT"], ...rows]) };
  }
  const printed: string[][] = [];
  for (const each of found)
    printed.push(
      printEntry(await call("dictionary.show", { ...where, name: each.name, type }), settings.output),
      [""],
    );
  return { state, output: printed.slice(0, -1).flat() };
}

export async function checkConsistency(
  { call }: Turn,
  { types, name = "*", where }: Extract<General, { does: "consistency" }>,
): Promise<Outcome> {
  const { items } = await call("dictionary.list", { ...where, types: types && [...types] });
  const checked = items.filter((each) => inRange(parseRange(name), each.name));
  const output = checked.flatMap(
    (each) =>
      each.fault ?? each.lacks.map((other) => `${each.name} names ${other}, which is not documented.`),
  );
  return {
    state: `${counted(output.length, "fault")} in ${counted(checked.length, "entry", "entries")}`,
    output,
  };
}
