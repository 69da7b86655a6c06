import { printLoadReport } from "@/lib/release/work-files/print-load-report";
import { counted } from "@/lib/text/formats/counted";
import { Refusal } from "@/lib/text/refusal";
import type { DeckReader } from "./deck-statements";
import type { Session } from "./session";
import { type Clause, TokenCursor } from "./token-cursor";

interface Settings {
  application: string;
  from: string;
  to: string;
  event: string;
  library: string;
  encoding: string;
  sha256: string;
}

export interface MigloadCommand {
  verb: "migload";
  loads: boolean;
  securityExit: boolean;
  settings: Partial<Settings>;
}

const clauses: Record<string, Clause<Partial<Settings>>> = {
  FOR: (cursor) => ({ application: cursor.name("the name of the application") }),
  FROM: (cursor) => ({ from: cursor.name("the name of the external status") }),
  TO: (cursor) => ({ to: cursor.name("the name of the destination status") }),
  EVENT: (cursor) => ({ event: cursor.name("the name of the event") }),
  LIBRARY: (cursor) => ({ library: cursor.name("the name of a library") }),
  ENCODING: (cursor) => ({ encoding: cursor.word("a code page") }),
  SHA256: (cursor) => ({ sha256: cursor.word("the file's SHA-256") }),
};

/** What follows MIGLOAD. Its words may stand on the next line, and be parted by semicolons. */
export function readMigload(start: TokenCursor, deck: DeckReader): MigloadCommand {
  const wordsOf = (cursor: TokenCursor): { text: string; line: number; column: number }[] => {
    const words = [];
    while (cursor.remaining > 0) {
      const { line, column } = cursor.place;
      for (const { 0: text, index } of cursor.word("").matchAll(/[^\s;]+/g))
        words.push({ text, line, column: column + index });
    }
    return words;
  };
  const own = wordsOf(start);
  const next = own.length === 0 ? deck.readStatement() : undefined;
  const tokens = next ? wordsOf(new TokenCursor(next)) : own;
  const cursor = new TokenCursor({
    line: start.place.line,
    text: "",
    written: "",
    tokens,
    end: next?.end ?? start.place,
  });
  const loads = cursor.choose("what MIGLOAD is to do", { LOAD: true, SCAN: false, L: true, S: false });
  const securityExit = cursor.accept("Y");
  if (!securityExit) cursor.accept("N");
  return { verb: "migload", loads, securityExit, settings: cursor.clauses(clauses) };
}

export async function runMigload(
  { call }: Session,
  { loads, securityExit, settings }: MigloadCommand,
  file: string | undefined,
): Promise<{ event?: string; state: string; output: string[]; notes: string[] }> {
  if (!file)
    throw new Refusal(
      "invalid",
      "work-file-missing",
      `MIGLOAD reads work file 1. Give one with the deck, or use the page "Load a work file".`,
    );
  const report = await call(loads ? "workFile.load" : "workFile.scan", { ...settings, file });
  const [event] = report.events;
  const exit = "MIGEX003 was not called: Paceline opens no system file that needs a password or cipher.";
  return {
    event: event?.name,
    state: event?.state ?? `${counted(report.objects.length, "object")} scanned`,
    output: printLoadReport(report),
    notes: [...report.warnings, ...(securityExit ? [exit] : [])],
  };
}
