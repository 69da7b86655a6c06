import { Refusal } from "@/lib/text/refusal";
import { normalizeName, RESOURCE_NAME_LENGTH } from "./names";
import type { ObjectTypes } from "./object-types";
import { isClauseLine, readClauseLine } from "./select/list-line";

export const MOST_LIST_ENTRIES = 100_000;
/** PAC's N4. */
export const HIGHEST_VERSION = 9999;

/** `NAME,TYPE[,VERSION or STATUS]`. The name may be a range, and the type `*`. */
export interface ListEntry {
  name: string;
  type: string;
  version?: number;
  status?: string;
}

/** A select clause stands in `name`, whole. No object's name has a blank, so it cannot be taken for one. */
export function isClause({ name }: ListEntry): boolean {
  return /^(?:SELECT|DELETE|WORKPLAN) /.test(name);
}

/** The types that have this word in their label or as an extension, or else all. */
function suggestTypes(word: string, { all }: ObjectTypes): string {
  const meant = all.filter(({ label, extensions }) =>
    [...label.toUpperCase().split(" "), ...extensions].includes(word),
  );
  return meant.length > 0
    ? meant.map(({ code, label }) => `${code} (${label})`).join(" or ")
    : `one of ${all.map(({ code }) => code).join(" ")}`;
}

/** Reads one entry. `line` is where it stands in the user's deck or list. */
export function parseListEntry(text: string, line: number, types: ObjectTypes): ListEntry {
  if (isClauseLine(text, types)) return { name: readClauseLine(text, line, types), type: "*" };
  const refuse = (cause: string): never => {
    const shown = text.trim().slice(0, 80);
    throw new Refusal("invalid", "bad-list-entry", `Line ${line} (${shown}): ${cause}.`, "list").about({
      line,
    });
  };
  const fields = text.includes(",") ? text.split(",") : text.trim().split(/\s+/);
  const [name = "", typeCode = "", which = "", ...rest] = fields.map(normalizeName);
  if (name === "" || rest.some(Boolean)) refuse("write NAME,TYPE or NAME,TYPE,VERSION or NAME,TYPE,STATUS");
  if (name.length > RESOURCE_NAME_LENGTH || /[\p{Cc}\p{Cs}]/u.test(`${name} ${which}`))
    refuse("that is not a name");
  if (/[*<>]./.test(name)) refuse("a range has its * < or > at the end, as in ORD*");

  const type =
    typeCode === "" || typeCode === "*"
      ? "*"
      : (types.find(typeCode)?.code ??
        refuse(`${typeCode} is not an object type. Use * or ${suggestTypes(typeCode, types)}`));
  if (which === "") return { name, type };
  if (!/^\d+$/.test(which)) return { name, type, status: which };
  const version = Number(which);
  if (version < 1 || version > HIGHEST_VERSION) refuse(`versions run from 1 to ${HIGHEST_VERSION}`);
  return { name, type, version };
}

/** A spreadsheet may quote its cells, and part them with semicolons or tabs. */
function withoutSpreadsheetMarks(line: string): string {
  const cells = line.split([",", ";", "\t"].find((mark) => line.includes(mark)) ?? ",");
  return cells.map((cell) => cell.trim().replace(/^"(.*)"$/, "$1")).join(",");
}

/** A blank line or row, the closing `.` of a list pasted from a deck, or Excel's note of its separator. */
const NO_ENTRY = /^(?:[\s,;"]*|\.|sep=.?)$/i;

/** Reads an entry per line. */
export function parseObjectList(text: string, types: ObjectTypes): ListEntry[] {
  const entries: ListEntry[] = [];
  for (const [index, line] of text.split(/\r\n|[\r\n]/).entries()) {
    if (NO_ENTRY.test(line.trim())) continue;
    if (entries.length === MOST_LIST_ENTRIES) {
      throw new Refusal(
        "invalid",
        "too-large",
        `An object list has at most ${MOST_LIST_ENTRIES} entries. Use ranges such as ORD*.`,
        "list",
      );
    }
    entries.push(
      parseListEntry(
        isClauseLine(line, types) ? line : withoutSpreadsheetMarks(line.trim()),
        index + 1,
        types,
      ),
    );
  }
  return entries;
}

export function formatListEntry(entry: ListEntry): string {
  const { name, type, version, status } = entry;
  if (isClause(entry)) return name;
  return [name, type, version ?? status].filter((field) => field !== undefined).join(",");
}
