import { nearMiss } from "@/lib/text/formats/near-miss";
import { refusalAt } from "./deck-statements";
import { type Generation, listClauses, type ListSettings, toGeneration } from "./list-grammar";
import type { InStream } from "./in-stream";
import { readParameters } from "./job-command";
import type { Clause, Named, TokenCursor } from "./token-cursor";

export interface AuthorizeOptions {
  expand?: "C" | "E" | "R" | "U" | "N";
  expandStatus?: string;
  job?: string;
  jobParameters?: Record<string, string>;
  translationTable?: string;
  transfer?: "copy" | "move" | "include";
  replace?: boolean;
  applymods?: number[];
  mode?: "batch" | "online";
  workFile?: boolean;
  workFileFormat?: "package" | "systrans" | "systrans-ebcdic";
  catalog?: "default" | "always" | "never";
}

interface EventSettings {
  archiveEvent?: string;
  request?: string;
  schedule?: { at: string; timeZone?: string };
  description?: string;
}

export interface AddEvent extends EventSettings {
  verb: "add-event";
  event: string;
  /** With GENTYPE M it may be `*`: every application of the request. */
  application: string;
  from: string;
  to: string;
  options: AuthorizeOptions;
  generation?: Generation;
}

/** MODIFY EVENT with fields, and GENLIST. */
export interface ModifyEvent extends EventSettings {
  verb: "modify-event";
  event: string;
  options: AuthorizeOptions;
  generation?: Generation;
}

interface AuthorizeEvent {
  verb: "authorize-event";
  event: string;
  options: AuthorizeOptions;
}

interface PlainEventCommand {
  verb: "submit-event" | "undo-event" | "reset-event" | "release-event" | "backout-event" | "refresh-event";
  event: string;
  /** Why an undo may go ahead although it would cause errors. */
  reason?: string;
}

/** GENLIST with GENTYPE W. */
export interface WriteList {
  verb: "write-list";
  event: string;
}

export type EventCommand = AddEvent | WriteList | ModifyEvent | AuthorizeEvent | PlainEventCommand;

export const yesOrNo = (cursor: TokenCursor): boolean =>
  cursor.choose("yes or no", { Y: true, N: false, YES: true, NO: false });

export const authorizeClauses: Record<string, Clause<AuthorizeOptions>> = {
  EXPAND: (cursor) => ({
    expand: cursor.choose("what to expand", { C: "C", E: "E", R: "R", U: "U", N: "N" } as const),
  }),
  "EXPAND-STATUS": (cursor) => ({ expandStatus: cursor.name("the name of a status", "status") }),
  JOB: (cursor) => ({ job: cursor.name("the name of a job", "job") }),
  PARAMETER: (cursor) => ({ jobParameters: readParameters(cursor) }),
  FTT: (cursor) => ({ translationTable: cursor.name("the name of a file translation table") }),
  COPY: () => ({ transfer: "copy" }),
  MOVE: () => ({ transfer: "move" }),
  INCLUDE: () => ({ transfer: "include" }),
  REPLACE: (cursor) => ({ replace: yesOrNo(cursor) }),
  APPLYMODS: (cursor) => ({ applymods: [...new Set(cursor.numbers("the number of an applymod"))] }),
  WORKFILE: (cursor) => ({ workFile: yesOrNo(cursor) }),
  "WORKFILE-FORMAT": (cursor) => ({
    workFileFormat: cursor.choose("a kind of work file", {
      PACKAGE: "package",
      SYSTRANS: "systrans",
      "SYSTRANS-EBCDIC": "systrans-ebcdic",
    } as const),
  }),
  BATCH: () => ({ mode: "batch" }),
  ONLINE: () => ({ mode: "online" }),
  CAT: (cursor) => ({
    catalog: cursor.choose("whether to catalog", { D: "default", Y: "always", N: "never" } as const),
  }),
};

type Settings = EventSettings & AuthorizeOptions & ListSettings;

const eventClauses: Record<string, Clause<Settings>> = {
  ARCEVENT: (cursor) => ({ archiveEvent: cursor.name("the name of the archive event", "event") }),
  MREQ: (cursor) => ({ request: cursor.name("the name of the maintenance request", "request") }),
  SCHEDULED: (cursor) => ({ schedule: readSchedule(cursor) }),
  DESCRIPTION: (cursor) => ({ description: cursor.text("a description") }),
  ...authorizeClauses,
  ...listClauses,
};

/** PAC's year has two digits, and its time no zone. ZONE is Paceline's; without it, the time is the server's. */
function readSchedule(cursor: TokenCursor): EventSettings["schedule"] {
  if (!/^(?:\d\d){1,2}-\d\d-\d\d$/.test(cursor.peek())) throw cursor.expected("a date as yy-mm-dd");
  const day = cursor.word("a date").padStart(10, "20");
  cursor.accept("AT");
  if (!/^\d\d:\d\d(?::\d\d)?$/.test(cursor.peek())) throw cursor.expected("a time as hh:ii:ss");
  const at = `${day} ${cursor.word("a time")}`;
  return { at, timeZone: cursor.accept("ZONE") ? cursor.word("a time zone") : undefined };
}

const eventName = (cursor: TokenCursor): string => cursor.name("the name of the event", "event");

function readSettings(cursor: TokenCursor, data: InStream): Omit<ModifyEvent, "verb" | "event"> {
  const { archiveEvent, request, schedule, description, ...rest } = cursor.clauses<Settings>(eventClauses);
  const ofList = ([name]: [string, unknown]): boolean => name === name.toUpperCase();
  const settings = Object.entries(rest);
  const generation = toGeneration(Object.fromEntries(settings.filter(ofList)) as ListSettings, data);
  const options = Object.fromEntries(settings.filter((setting) => !ofList(setting)));
  return { archiveEvent, request, schedule, description, options, generation };
}

/** What follows the name in ADD EVENT. */
export function readAddEvent(cursor: TokenCursor, data: InStream, event: string): AddEvent {
  const { place } = cursor;
  const application = readOperand(cursor, "FOR", "the name of the application", "application");
  const from = readOperand(cursor, "FROM", "the name of the origin status", "status");
  const to = readOperand(cursor, "TO", "the name of the destination status", "status");
  const settings = readSettings(cursor, data);
  if (application === "*" && settings.generation?.type !== "M")
    throw refusalAt(
      place,
      "* stands for the applications of a request, and so needs GENTYPE M. Name an application.",
    );
  return { verb: "add-event", event, application, from, to, ...settings };
}

export function readModifyEvent(cursor: TokenCursor, data: InStream, event: string): ModifyEvent {
  return { verb: "modify-event", event, ...readSettings(cursor, data) };
}

export function readGenlist(cursor: TokenCursor, data: InStream): EventCommand {
  const event = eventName(cursor);
  if (/^GENT[A-Z]*[\s:=]+W$/.test(cursor.wordsBefore([]).join(" "))) {
    cursor.rest();
    return { verb: "write-list", event };
  }
  const command = readModifyEvent(cursor, data, event);
  if (!command.generation) throw cursor.expected("GENTYPE and the kind of list");
  return command;
}

export function readAuthorizeEvent(cursor: TokenCursor): AuthorizeEvent {
  const event = eventName(cursor);
  return { verb: "authorize-event", event, options: cursor.clauses(authorizeClauses) };
}

export function plainEventCommand(
  verb: PlainEventCommand["verb"],
): (cursor: TokenCursor) => PlainEventCommand {
  return (cursor) => ({
    verb,
    event: eventName(cursor),
    ...(verb === "undo-event" && cursor.accept("REASON") && { reason: cursor.text("a reason") }),
  });
}

const operators = ["FOR", "FROM", "TO"];
const optionKeywords = Object.keys(eventClauses);
/** A site may well have a status called BATCH or ONLINE, but hardly one of these. */
const neverNames = [...operators, "GENTYPE", "MREQ", "ARCEVENT", "SCHEDULED", "REPLACE", "WHERE"];

/** FOR, FROM and TO may be left out, so a mistyped one would pass for a name and shift all that follows. */
function readOperand(cursor: TokenCursor, operator: string, what: string, of: Named): string {
  if (!cursor.accept(operator) && nearMiss(cursor.peek(), [operator])) {
    const names = cursor.wordsBefore(optionKeywords).filter((word) => !operators.includes(word));
    const namesNeeded = operators.length - operators.indexOf(operator);
    if (names.length > namesNeeded) throw cursor.expected(`${operator} or ${what}`, [operator]);
  }
  if (neverNames.includes(cursor.peek())) throw cursor.expected(what);
  return of === "application" && cursor.accept("*") ? "*" : cursor.name(what, of);
}
