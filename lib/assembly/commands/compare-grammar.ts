import { HIGHEST_VERSION } from "@/lib/text/formats/object-list";
import { refusalAt } from "./deck-statements";
import {
  BY_VERSION,
  checkedClause,
  ONE_REPOSITORY,
  readFileNumber,
  readFormatted,
  readTypes,
  type Side,
  typesOf,
} from "./selection-words";
import type { TokenCursor } from "./token-cursor";

export interface CompareCommand {
  verb: "compare";
  before: Side;
  after: Side;
  /** Show the sources' differences, in place of the list. */
  expand: boolean;
  notes: string[];
}

interface Where {
  library?: string;
  application?: string;
  DBID?: number;
  FNR?: number;
  STATUS?: string;
  VERSION?: number;
}

const date = (cursor: TokenCursor): string =>
  readFormatted(cursor, "a date as YYYY-MM-DD", /^(\d{4})-?(\d\d)-?(\d\d)$/, "$1-$2-$3");
const time = (cursor: TokenCursor): string =>
  readFormatted(cursor, "a time as HH:II", /^([01]\d|2[0-3]):?([0-5]\d)$/, "$1:$2");

function terminal(cursor: TokenCursor): Side["addedThrough"] {
  const way = (["web", "api", "command", "batch"] as const).find((each) => cursor.accept(each.toUpperCase()));
  if (way) return way;
  throw refusalAt(
    cursor.place,
    "Paceline has no terminals. TID selects by the way in which a version's event was added: WEB, API, COMMAND or BATCH. For a person, use USER.",
  );
}

const whereClauses = {
  DBID: (cursor: TokenCursor) => readFileNumber(cursor, "database"),
  FNR: (cursor: TokenCursor) => readFileNumber(cursor, "file"),
  STATUS: (cursor: TokenCursor) => cursor.name("the name of a status"),
  VERSION: (cursor: TokenCursor) => cursor.number("the number of a version", 1, HIGHEST_VERSION),
};
const withClauses = {
  EXPAND: () => true,
  TYPE: readTypes,
  USER: (cursor: TokenCursor) => cursor.name("the name of a user"),
  TID: terminal,
  FMDATE: date,
  FMTIME: time,
  TODATE: date,
  TOTIME: time,
  SELECT: (cursor: TokenCursor) => {
    const { place } = cursor;
    return checkedClause(cursor.text("a select clause in quotes"), place);
  },
};
type With = { [Keyword in keyof typeof withClauses]?: ReturnType<(typeof withClauses)[Keyword]> };

/** PAC reads these and does nothing with them. The number is how many values each may have. */
const idle: Record<string, number> = {
  PASSWORD: 1,
  CIPHER: 1,
  NAME: 1,
  SEC: 4,
  DIFF: 0,
  DIFFER: 0,
  MON: 0,
  SHORT: 0,
};
const keywords = [
  "IN",
  "FM",
  "TO",
  "WHERE",
  "WITH",
  ...[whereClauses, withClauses, idle].flatMap(Object.keys),
];

/** What follows COMPARE on its line. */
export function readCompare(cursor: TokenCursor): CompareCommand {
  const loadable = cursor.choose("what to compare", {
    ALL: false,
    SAVED: false,
    STOWED: false,
    CAT: true,
    CATALOGED: true,
  });
  const { place } = cursor;
  if (["IN", "FM"].includes(cursor.peek())) throw cursor.expected("the name of an object, or a range");
  const first = cursor.word("the name of an object, or a range");
  const typed = cursor.remaining > 0 && cursor.wordsBefore(keywords).length === 1;
  const name = typed ? cursor.word("the name of an object") : first;
  const chosen: With = typed ? { TYPE: typesOf(first, place) } : {};
  const places: Where[] = [];
  const notes: string[] = [];

  while (cursor.remaining > 0) {
    const at = cursor.place;
    const keyword = keywords.find((each) => cursor.accept(each));
    const where = places.at(-1);
    if (!keyword) throw cursor.expected("a keyword of COMPARE", keywords);
    if (keyword === "WHERE" || keyword === "WITH") continue;
    if (["IN", "FM", "TO"].includes(keyword)) {
      if (places.length !== (keyword === "TO" ? 1 : 0))
        throw refusalAt(at, "give IN or FM once, and then TO once.");
      const kind = cursor.choose("where to look", {
        LIB: "library",
        LIBRARY: "library",
        APPLICATION: "application",
      });
      places.push({ [kind]: cursor.name(`the name of the ${kind}`) });
    } else if (keyword in idle) {
      for (let left = idle[keyword] ?? 0; left > 0 && cursor.wordsBefore(keywords).length > 0; left--)
        cursor.word("a value");
      notes.push(`${keyword} has no effect, as in PAC.`);
    } else {
      const settings = keyword in withClauses ? chosen : where;
      if (!settings) throw refusalAt(at, `${keyword} belongs after IN, FM or TO.`);
      if (keyword in settings) throw refusalAt(at, `${keyword} is given twice. Keep one.`);
      const read = { ...whereClauses, ...withClauses }[keyword as keyof With];
      Object.assign(settings, { [keyword]: read(cursor) });
    }
  }

  const [from, to] = places;
  if (!from || !to) throw cursor.expected(from ? "TO" : "IN or FM");
  const { FMDATE, FMTIME, TODATE, TOTIME, USER } = chosen;
  if ((FMTIME && !FMDATE) || (TOTIME && !TODATE))
    throw refusalAt(place, "a time needs its date: give FMDATE with FMTIME, and TODATE with TOTIME.");
  if (places.some(({ application, DBID, FNR }) => application && (DBID ?? FNR) !== undefined))
    notes.push(ONE_REPOSITORY);
  if (FMDATE ?? TODATE ?? USER) notes.push(BY_VERSION);
  const sideOf = ({ library, application, DBID, FNR, STATUS, VERSION }: Where): Side => ({
    ...(library ? { library: { name: library, dbid: DBID, fnr: FNR } } : { application }),
    status: STATUS,
    version: VERSION,
    name,
    types: chosen.TYPE,
    select: chosen.SELECT,
    loadable,
    addedBy: USER,
    addedThrough: chosen.TID,
    addedFrom: FMDATE && `${FMDATE}T${FMTIME ?? "00:00"}`,
    addedUntil: TODATE && `${TODATE}T${TOTIME ?? "23:59"}:59.999`,
  });
  return {
    verb: "compare",
    before: sideOf(from),
    after: sideOf(to),
    expand: chosen.EXPAND ?? false,
    notes: [...new Set(notes)],
  };
}

/** A command as it may be shown and logged. */
export function withoutSecrets(text: string): string {
  const value = `[,\\s:=]+(?!(?:${keywords.join("|")})(?:[,\\s]|$))[^,\\s]+`;
  const secrets = new RegExp(`(?<=[,\\s])(?:(PASSWORD|PSW|CIPHER)${value}|(SEC)(?:${value}){1,4})`, "gi");
  return text.replace(secrets, "$1$2,***");
}
