import { Refusal } from "@/lib/text/refusal";

export interface FileNumbers {
  dbid: number;
  fnr: number;
}

/** Null stands for any number in an origin, and for the same number in a destination. */
export interface TranslationEntry {
  fromDbid: number | null;
  fromFnr: number | null;
  toDbid: number | null;
  toFnr: number | null;
}

const MOST_ENTRIES = 5000;

export function formatEntry({ fromDbid, fromFnr, toDbid, toFnr }: TranslationEntry): string {
  return `${fromDbid ?? "*"},${fromFnr ?? "*"}=${toDbid ?? "*"},${toFnr ?? "*"}`;
}

function refuse(why: string): Refusal {
  return new Refusal("invalid", "bad-translation", why, "entries");
}

/**
 * An entry to a line, as `20,102=120,7` or as the four cells that a spreadsheet saves. A comment starts with # and a
 * blank, so that a spreadsheet's #N/A does not pass for one.
 */
export function parseEntries(text: string): TranslationEntry[] {
  return text.split(/\r\n?|\n/).flatMap((line, at) => {
    const cells = line.replace(/#(?:\s.*)?$/, "").split(/->|[\s,;=/"→]/);
    const numbers = cells.filter(Boolean);
    if (numbers.length === 0) return [];
    if (numbers.length !== 4 || !numbers.every((cell) => /^(?:\d{1,9}|\*)$/.test(cell))) {
      throw refuse(
        `Line ${at + 1}, "${line.trim().slice(0, 40)}", is no entry. Write DBID,FNR=DBID,FNR, such as 20,102=120,7 or 20,*=120,*.`,
      );
    }
    const [fromDbid = null, fromFnr = null, toDbid = null, toFnr = null] = numbers.map((cell) =>
      cell === "*" ? null : Number(cell),
    );
    return [{ fromDbid, fromFnr, toDbid, toFnr }];
  });
}

export function entriesFault(entries: readonly TranslationEntry[]): Refusal | undefined {
  if (entries.length > MOST_ENTRIES) return refuse(`A table holds at most ${MOST_ENTRIES} entries.`);
  const origins = new Map<string, string>();
  for (const entry of entries) {
    const shown = formatEntry(entry);
    const { fromDbid, fromFnr, toDbid, toFnr } = entry;
    if ([fromDbid, toDbid].some((dbid) => dbid === 255 || (dbid ?? 0) > 65_535))
      return refuse(`${shown} cannot be used: a DBID is from 0 to 65535, and 255 is reserved.`);
    if ([fromFnr, toFnr].some((fnr) => fnr === 0 || (fnr ?? 0) > 65_535))
      return refuse(`${shown} cannot be used: an FNR is from 1 to 65535. Write * for every file.`);
    if (toDbid === null && toFnr === null)
      return refuse(`${shown} translates nothing. Give a new DBID or FNR, or remove it.`);
    const earlier = origins.get(`${fromDbid} ${fromFnr}`);
    if (earlier) return refuse(`${earlier} and ${shown} are for the same files. Remove one.`);
    origins.set(`${fromDbid} ${fromFnr}`, shown);
  }
  return undefined;
}

/** Each number comes from the most exact entry that sets it. A result is never translated again, so order is of no account. */
export function translateNumbers(
  entries: readonly TranslationEntry[],
  { dbid, fnr }: FileNumbers,
): FileNumbers {
  const vagueness = ({ fromDbid, fromFnr }: TranslationEntry): number =>
    (fromDbid === null ? 2 : 0) + (fromFnr === null ? 1 : 0);
  const fitting = entries
    .filter(({ fromDbid, fromFnr }) => (fromDbid ?? dbid) === dbid && (fromFnr ?? fnr) === fnr)
    .sort((a, b) => vagueness(a) - vagueness(b));
  return {
    dbid: fitting.find(({ toDbid }) => toDbid !== null)?.toDbid ?? dbid,
    fnr: fitting.find(({ toFnr }) => toFnr !== null)?.toFnr ?? fnr,
  };
}
