import { installedTypes } from "@/lib/platform/vocabulary/installed-types";
import { normalizeName } from "@/lib/text/formats/names";
import type { ListEntry } from "@/lib/text/formats/object-list";
import { parseSelectClause, setWorkplan } from "@/lib/text/formats/select/parse-clause";
import { type Place, refusalAt } from "./deck-statements";
import type { InStream } from "./in-stream";
import { readFormatted, readTypes, readWhere } from "./selection-words";
import type { Clause, TokenCursor } from "./token-cursor";

/** How an event's object list is made. `select` narrows it, and is a select clause. */
export type Generation =
  | { type: "I"; list: ListEntry[] }
  | { type: "C" | "S"; workplan: string; notes: string[] }
  | { type: "M" }
  | { type: "R" }
  | { type: "P"; select: string[] }
  | { type: "U"; url: string; file: string; extension: string; select: string[] }
  | { type: "L"; lock: string; versions: boolean };

/** Each parameter as text, under its keyword, so that a refusal can name it and its place. */
export type ListSettings = Partial<Record<Uppercase<string>, { value: string; place: Place }>>;

const oneOf =
  (what: string, ...words: string[]) =>
  (cursor: TokenCursor): string =>
    cursor.choose(what, Object.fromEntries(words.map((word) => [word, word])));

function date(cursor: TokenCursor): string {
  const form = /^(?:\d\d){1,2}-\d\d-\d\d$/;
  const day = form.test(cursor.peek())
    ? cursor.peek().padStart(10, cursor.peek() >= "70" ? "19" : "20")
    : "none";
  if (!new Date(day).toJSON()?.startsWith(day)) throw cursor.expected("a date as yy-mm-dd");
  cursor.word("a date");
  return day;
}

const time = (cursor: TokenCursor): string =>
  readFormatted(cursor, "a time as hh:ii:ss", /^((?:[01]\d|2[0-3])(?::[0-5]\d){1,2})$/, "$1");
const urlParts = [1, 2, 3, 4, 5, 6, 7, 8].map((part) => `URL-PART-${part}`);

/** How each parameter is read, and the GENTYPEs that it belongs to. */
const parameters: Record<string, [types: string, read: (cursor: TokenCursor) => string]> = {
  GENTYPE: ["CIMPRSUL", oneOf("a kind of list", ..."CIMPRSUL")],
  WHERE: ["PU", readWhere],
  WITH: ["PU", () => ""],
  NAME: ["PU", (cursor) => cursor.range("a name or a range", "object")],
  USER: ["PU", (cursor) => normalizeName(cursor.word("a user or a range"))],
  TYPE: ["PU", (cursor) => readTypes(cursor)?.join("") ?? "*"],
  FMDATE: ["PU", date],
  FMTIME: ["PU", time],
  TODATE: ["PU", date],
  TOTIME: ["PU", time],
  SETUID: ["CS", (cursor) => cursor.name("the user whose set it is")],
  SETNAME: ["C", (cursor) => cursor.name("the name of the set")],
  SETNUM: ["S", (cursor) => String(cursor.number("the number of the set", 1, 99))],
  SETLOC: ["S", oneOf("where the set is", "LOCAL", "REMOTE")],
  ...Object.fromEntries(
    urlParts.map((part) => [part, ["U", (cursor: TokenCursor) => cursor.text("a part of the URL")]]),
  ),
  "FILE-PATTERN": ["U", (cursor) => cursor.word("a file's name, or a pattern")],
  "EXT-PATTERN": ["U", (cursor) => cursor.word("an extension, or a pattern")],
  LOCKTYPE: ["L", oneOf("a type of lock", ..."ONHRS")],
  VERSIONS: ["L", oneOf("yes or no", "Y", "N")],
};

export const listClauses: Record<string, Clause<ListSettings>> = Object.fromEntries(
  Object.entries(parameters).map(([keyword, [, read]]) => [
    keyword,
    (cursor: TokenCursor) => ({ [keyword]: { place: cursor.place, value: read(cursor) } }),
  ]),
);

/** PAC's WITH clause and Paceline's WHERE, as select clauses that must all hold. */
function selectOf({ NAME, TYPE, USER, FMDATE, FMTIME, TODATE, TOTIME, WHERE }: ListSettings): string[] {
  const lone = (!FMDATE && FMTIME) || (!TODATE && TOTIME);
  if (lone)
    throw refusalAt(lone.place, "a time needs its date: give FMDATE with FMTIME, and TODATE with TOTIME.");
  const criteria = [
    TYPE && `NATTYPE ${TYPE.value}`,
    USER && `USERID ${USER.value}`,
    FMDATE && `FMDATE ${FMDATE.value} ${FMTIME?.value ?? ""}`,
    TODATE && `TODATE ${TODATE.value} ${TOTIME?.value ?? ""}`,
  ].filter(Boolean);
  const first = NAME ?? TYPE ?? USER ?? FMDATE ?? TODATE;
  const own = `SELECT "${NAME?.value ?? "*"}" ${criteria.join(" ")}`.trim();
  if (first) parseSelectClause(own, installedTypes(), first.place.line);
  return [...(first ? [own] : []), ...(WHERE ? [WHERE.value] : [])];
}

export function toGeneration(given: ListSettings, data: InStream): Generation | undefined {
  const { GENTYPE, WHERE, SETUID, SETNAME, SETNUM, SETLOC } = given;
  for (const [keyword, setting] of Object.entries(given)) {
    const types = parameters[keyword]?.[0] ?? "";
    if (setting && !(GENTYPE ? types.includes(GENTYPE.value) : keyword === "WHERE"))
      throw refusalAt(
        setting.place,
        `${keyword} belongs to GENTYPE ${[...types].join(" or ")}. Give that, or take it out.`,
      );
  }
  if (!GENTYPE) return WHERE && { type: "I", list: [{ name: WHERE.value, type: "*" }] };
  const type = GENTYPE.value as Generation["type"];
  switch (type) {
    case "I":
      return { type, list: data.list(GENTYPE.place) };
    case "M":
    case "R":
      return { type };
    case "P":
      return { type, select: selectOf(given) };
    case "L":
      return { type, lock: given.LOCKTYPE?.value ?? "O", versions: given.VERSIONS?.value === "Y" };
    case "U": {
      const url = urlParts.map((part) => given[part as "URL"]?.value ?? "").join("");
      const [file = "*", extension = "*"] = [given["FILE-PATTERN"]?.value, given["EXT-PATTERN"]?.value];
      return { type, url, file, extension, select: selectOf(given) };
    }
    case "C":
    case "S": {
      const set = SETNAME ?? SETNUM;
      if (!set)
        throw refusalAt(
          GENTYPE.place,
          `GENTYPE ${type} needs ${type === "C" ? "SETNAME" : "SETNUM"}, and SETUID for the set's user.`,
        );
      const workplan = SETNAME && !SETUID ? set.value : setWorkplan(SETUID?.value, set.value);
      return { type, workplan, notes: SETLOC ? ["SETLOC has no effect: Paceline has one repository."] : [] };
    }
  }
}
