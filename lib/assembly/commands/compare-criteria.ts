import { findObjectType, installedTypes } from "@/lib/platform/vocabulary/installed-types";
import { type SideState, sideStates } from "@/lib/text/compare/side-states";
import { messageFileName } from "@/lib/text/formats/message-file";
import { HIGHEST_VERSION } from "@/lib/text/formats/object-list";
import { type Place, refusalAt } from "./deck-statements";
import {
  BY_VERSION,
  ONE_REPOSITORY,
  readFileNumber,
  readFormatted,
  type Side,
  typesOf,
} from "./selection-words";
import type { Clause, TokenCursor } from "./token-cursor";

export type Entity = "list" | "sequence";

export interface Definition {
  side: Side;
  /** Set where the entries are messages of one file. */
  messages?: { numbers: string; longTexts: boolean };
}

const moment = (cursor: TokenCursor, seconds = ""): string =>
  readFormatted(cursor, "a time as YYYYMMDDHHII", /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)$/, "$1-$2-$3T$4:$5") +
  seconds;

function clausesOf<Settings>(table: Record<string, Clause<Settings>>): Record<string, Clause<Settings>> {
  return Object.fromEntries(
    Object.entries(table).flatMap(([names, clause]) => names.split(" ").map((name) => [name, clause])),
  );
}

/** Each setting is named by its keyword, so that a refusal can name it. */
export interface Criteria {
  DBNR: number;
  FNR: number;
  LIB: string;
  OBJ: string;
  APPL: string;
  STATUS: string;
  EVENT: string;
  CVNO: number;
  CURR: string;
  LDBNR: number;
  LFNR: number;
  STATE: SideState;
  AVNO: number;
  JOB: number;
  DSN: string;
  NODE: string;
  VOL: string;
  TIMEFM: string;
  TIMETO: string;
  USER: string;
  EBYTE: number | null;
  T1: "N" | "E" | "D" | "F" | "M";
  T2: { word: string; place: Place };
  T3: "S" | "L";
}

export const fileClauses = clausesOf<Partial<Criteria>>({
  "DB DBNR": (cursor) => ({ DBNR: readFileNumber(cursor, "database") }),
  FNR: (cursor) => ({ FNR: readFileNumber(cursor, "file") }),
});
export const textClauses = clausesOf<Partial<Criteria>>({
  ...fileClauses,
  "LIB LIBRARY": (cursor) => ({ LIB: cursor.name("the name of a library") }),
  "OBJ OBJECT": (cursor) => ({ OBJ: cursor.word("the name of an object") }),
});
const states = Object.fromEntries(sideStates.map((state) => [state.charAt(0).toUpperCase(), state]));
const criteriaClauses = clausesOf<Partial<Criteria>>({
  ...textClauses,
  "APPL APPLICATION": (cursor) => ({ APPL: cursor.name("the name of an application") }),
  STATUS: (cursor) => ({ STATUS: cursor.name("the name of a status") }),
  EVENT: (cursor) => ({ EVENT: cursor.name("the name of an event") }),
  CVNO: (cursor) => ({ CVNO: cursor.number("the number of a version", 1, HIGHEST_VERSION) }),
  "CURR CURRENT": (cursor) => ({ CURR: moment(cursor) }),
  "LDB LDBNR": (cursor) => ({ LDBNR: readFileNumber(cursor, "database") }),
  LFNR: (cursor) => ({ LFNR: readFileNumber(cursor, "file") }),
  STATE: (cursor) => ({ STATE: cursor.choose("a state", states) }),
  AVNO: (cursor) => ({ AVNO: cursor.number("the number of a version", 1, HIGHEST_VERSION) }),
  JOB: (cursor) => ({ JOB: cursor.number("the number of a job", 1, 999_999_999) }),
  DSN: (cursor) => ({ DSN: cursor.word("the name of a data set") }),
  NODE: (cursor) => ({ NODE: cursor.word("the number of a node") }),
  "VOL LT LTYPE": (cursor) => ({ VOL: cursor.word("the name of a volume") }),
  TIMEFM: (cursor) => ({ TIMEFM: moment(cursor) }),
  TIMETO: (cursor) => ({ TIMETO: moment(cursor, ":59.999") }),
  USER: (cursor) => ({ USER: cursor.name("the name of a user") }),
  EBYTE: (cursor) => ({ EBYTE: readLanguage(cursor) }),
  "T1 TYPE1": (cursor) => ({
    T1: cursor.choose("a group of objects", { N: "N", E: "E", D: "D", F: "F", M: "M" } as const),
  }),
  "T2 TYPE2": (cursor) => ({ T2: { place: cursor.place, word: cursor.word("a type") } }),
  "T3 TYPE3": (cursor) => ({ T3: cursor.choose("source or loadable", { S: "S", L: "L" } as const) }),
});

/** Natural's language codes run from 1 to 9 and on through the letters. A blank stands for none. */
function readLanguage(cursor: TokenCursor): number | null {
  if (/^[A-Z]$/.test(cursor.peek())) return parseInt(cursor.word("a language"), 36);
  return /^\d+$/.test(cursor.peek()) ? cursor.number("the code of a language", 1, 60) : null;
}

const forEveryKind = ["DBNR", "FNR", "OBJ", "EBYTE", "T1", "T2", "T3", "TIMEFM", "TIMETO", "USER"];
const kinds = {
  M: { letter: "M", criteria: [...forEveryKind, "LIB"] },
  C: { letter: "C", criteria: [...forEveryKind, "APPL", "STATUS", "EVENT", "CVNO", "CURR"] },
  A: {
    letter: "A",
    criteria: [
      ...forEveryKind,
      "APPL",
      "STATUS",
      "CURR",
      "LIB",
      "LDBNR",
      "LFNR",
      "STATE",
      "AVNO",
      "JOB",
      "DSN",
      "NODE",
      "VOL",
    ],
  },
  E: { letter: "E", criteria: ["DBNR", "FNR", "OBJ", "EBYTE", "T1", "T2", "T3", "EVENT"] },
};

function typesFor({ T1, T2 }: Partial<Criteria>): string[] | undefined {
  if (T1 !== "N" && T1 !== "F") {
    if (T2) throw refusalAt(T2.place, "T2 goes with Natural and foreign objects only.");
    return T1 === "M" ? undefined : [T1 === "D" ? "V" : "E"];
  }
  const group = installedTypes()
    .all.filter(({ code, namespace }) => (T1 === "N" ? namespace === "natural" : /^3./.test(code)))
    .map(({ code }) => code);
  if (!T2) return group;
  const foreign = T1 === "F" ? findObjectType(`3${T2.word}`)?.code : undefined;
  const types = foreign ? [foreign] : (typesOf(T2.word, T2.place) ?? group);
  if (types.every((type) => group.includes(type))) return types;
  throw refusalAt(T2.place, `${T2.word} is no type of group ${T1}. There are: ${group.join(", ")}.`);
}

/** What follows the number of a list or sequence in DEFINE: its kind and criteria. */
export function readDefinition(
  cursor: TokenCursor,
  entity: Entity,
): { definition: Definition; notes: string[] } {
  const { place } = cursor;
  const { letter, criteria: allowed } = cursor.choose("a kind", kinds);
  const criteria = cursor.clauses<Criteria>(criteriaClauses);
  const { T1, OBJ, LIB, APPL, EVENT, EBYTE, DBNR, FNR, LDBNR, LFNR } = criteria;
  const misplaced = Object.keys(criteria).find((keyword) => !allowed.includes(keyword));
  if (misplaced) throw refusalAt(place, `${misplaced} does not go with kind ${letter}. Take it out.`);
  if (!T1) throw cursor.expected("T1 with N, E, D, F or M");
  if (EBYTE !== undefined && T1 !== "E")
    throw refusalAt(place, "EBYTE goes with messages only, which are T1,E.");
  if (letter === "C" && !APPL) throw cursor.expected("APPL with the name of an application");
  if (T1 === "M" && letter !== "E")
    throw refusalAt(place, "migration lists, T1,M, belong to events, which are kind E.");
  if (letter === "E" && !EVENT) throw cursor.expected("EVENT with the name of an event");
  if (entity === "sequence" && T1 === "M" && (OBJ ?? criteria.T3))
    throw refusalAt(place, "a migration list is compared whole. Take out OBJ and T3.");
  if (entity === "sequence" && !OBJ && T1 !== "E" && T1 !== "M")
    throw cursor.expected("OBJ with the name of an object");

  const [dbid, fnr] = letter === "M" ? [DBNR, FNR] : [LDBNR, LFNR];
  const byLibrary = letter === "M" || (LIB ?? dbid ?? fnr) !== undefined;
  const side: Side = {
    library: byLibrary ? { name: LIB, dbid, fnr } : undefined,
    application: APPL,
    status: criteria.STATUS ?? (letter === "A" && !byLibrary ? "PRODUCTION" : undefined),
    // Kind A is what was put into production, whatever has happened to the files since.
    files: letter === "A" ? false : undefined,
    version: criteria.CVNO,
    at: criteria.CURR,
    [letter !== "E" ? "event" : entity === "sequence" && T1 === "M" ? "list" : "plan"]: EVENT,
    state: criteria.STATE,
    arrival: criteria.AVNO,
    job: criteria.JOB,
    dataSet: criteria.DSN,
    addedBy: criteria.USER,
    addedFrom: criteria.TIMEFM,
    addedUntil: criteria.TIMETO,
    name: T1 === "E" ? messageFileName(EBYTE ?? 1) : OBJ,
    types: typesFor(criteria),
    loadable: criteria.T3 === "L",
  };
  const notes = [
    letter !== "M" && (DBNR ?? FNR) !== undefined && ONE_REPOSITORY,
    (side.addedBy ?? side.addedFrom ?? side.addedUntil) !== undefined && BY_VERSION,
    (criteria.NODE ?? criteria.VOL) !== undefined &&
      "NODE and VOL have no effect: a link says where its location is.",
  ].filter((note) => note !== false);
  const messages = T1 === "E" ? { numbers: OBJ ?? "*", longTexts: Boolean(EBYTE) } : undefined;
  return { definition: { side, messages }, notes };
}
