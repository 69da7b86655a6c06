import type { OutputOf } from "@/lib/assembly/operations/registry";
import { installedTypes } from "@/lib/platform/vocabulary/installed-types";
import { counted } from "@/lib/text/formats/counted";
import { loadTotals } from "@/lib/text/formats/load-totals";
import { Refusal } from "@/lib/text/refusal";
import type { DeckReader } from "./deck-statements";
import { aligned } from "./printing";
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

type Report = OutputOf<"workFile.scan">;

export function describeSender(sender: Report["sender"]): string[] {
  if (!sender) return [];
  return [
    `It was written by the event ${sender.event} of ${sender.application}, ${sender.from} → ${sender.to}, added by ${sender.addedBy}.`,
    ...sender.approvals.map(
      ({ user, at, comment }) =>
        `Approved there by ${user} at ${at.slice(0, 19)}Z${comment ? `: ${comment}` : "."}`,
    ),
    ...(sender.emergency ? [`Released there as an emergency: ${sender.emergency}`] : []),
  ];
}

/** The report's three parts: the file, a line for each object, and the totals. */
export function printLoadReport({
  kind,
  writtenAt,
  sha256,
  sender,
  objects,
  skipped,
  events,
}: Report): string[] {
  const lines = objects.map((object) => [
    object.version ? `${object.name}.${String(object.version).padStart(4, "0")}` : object.name,
    object.type,
    [object.saved && "saved", object.cataloged && "cataloged"].filter(Boolean).join(", "),
    object.action ?? "-",
    object.savedAt ?? "-",
    object.user,
    object.library,
    object.application ?? "-",
  ]);
  const totals = loadTotals(objects, installedTypes()).map(({ label, saved, cataloged }) => [
    label,
    String(saved),
    String(cataloged),
  ]);
  return [
    `${kind === "package" ? "Package" : "SYSTRANS work file"}${writtenAt ? ` of ${writtenAt}` : ""}, SHA-256 ${sha256}.`,
    ...describeSender(sender),
    "",
    ...aligned([
      ["OBJECT", "TYPE", "FORM", "ACTION", "SAVED AT", "USER", "LIBRARY", "APPLICATION"],
      ...lines,
    ]),
    ...skipped.map(({ path, reason }) => `Skipped ${path}: ${reason}.`),
    "",
    ...aligned([["TYPE", "SAVED", "CATALOGED"], ...totals]),
    "",
    ...events.map(
      ({ name, state, objectCount, application, to }) =>
        `${name} is ${state}, with ${counted(objectCount, "object")} for ${application} in ${to}. Nothing moves until it is authorized here and submitted.`,
    ),
    ...(events.length === 0 ? ["The file is whole. Nothing was loaded."] : []),
  ];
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
