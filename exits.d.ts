// The types of Paceline's user exits. An exit's file can name its own with:
//   /** @type {import("paceline/exits").Exit<"eventName">} */

export interface Context {
  /** Whose action it is. For a run, that is whoever submitted it. */
  user: string;
  channel: "web" | "api" | "command" | "batch" | "schedule";
}

export type StatusType =
  | "development"
  | "maintenance"
  | "incorporation"
  | "external"
  | "neighbour"
  | "control"
  | "test"
  | "production"
  | "archive"
  | "retire";

export type Expansion = "none" | "subordinates" | "referenced" | "subordinates-and-referenced" | "users";

export interface Route {
  application: string;
  from: string;
  fromType: StatusType;
  to: string;
  toType: StatusType;
}

export interface EventFacts extends Route {
  name: string;
  description: string;
  request: string | null;
  addedBy: string;
}

export interface ObjectFacts {
  name: string;
  /** PAC's code, such as P or 3COS. */
  type: string;
  /** Null for one that the event has yet to create. */
  version: number | null;
}

export interface ObjectOfEvent {
  event: EventFacts;
  object: ObjectFacts;
}

/** An operation that is about to run. `input` is what the HTTP API's reference shows for it, without secrets. */
export interface Access {
  operation: string;
  effect: "read" | "change";
  /** The entity's name, where the operation is about one. */
  name: string | null;
  input: Record<string, unknown>;
}

export interface RequestFields {
  subject?: string;
  description?: string;
  problemType?: string;
  priority?: number;
  status?: string;
  action?: string | null;
  ticket?: string;
  contactName?: string;
  contactPhone?: string;
}

export interface Retention {
  keepVersions: number;
  keepDays: number;
}

export interface FileNumbers {
  dbid: number;
  fnr: number;
}

export interface LinkFields {
  library?: string | null;
  dbid?: number | null;
  fnr?: number | null;
  codePage?: string | null;
}

export interface Authorization {
  input: {
    event: EventFacts;
    /** "after" comes once the plan is made and has no errors, just before the approval is stored. */
    when: "before" | "after";
    options: Record<string, unknown>;
    schedule: { at: string; timeZone: string } | null;
    objects: ObjectFacts[];
  };
  /** Only "before" may change anything. */
  changes: { options?: Record<string, unknown>; schedule?: { at: string; timeZone?: string } };
}

interface Asks<Input, Changes = object> {
  input: Input;
  changes: Changes;
}

/** A line for the event's findings or audit report. */
interface Note {
  note?: string;
}

/** By plain name: what each exit is given, and what it may answer beside `refuse`. */
export interface Exits {
  sessionStart: Asks<object>;
  sessionEnd: Asks<object>;
  fileSecurity: Asks<
    { event: EventFacts; status: string; library: string | null; dbid: number | null; fnr: number | null },
    { password?: string; cipher?: string }
  >;
  purge: Asks<Access>;
  objectLock: Asks<ObjectOfEvent>;
  compileErrors: Asks<
    { event: EventFacts; compiled: number; failed: { name: string; output: string }[] },
    { proceed?: boolean }
  >;
  changeControl: Asks<
    ObjectOfEvent & {
      way: "out" | "in";
      checkOuts: { user: string; status: string; version: number; request: string | null }[];
    },
    Note
  >;
  linkLibrary: Asks<LinkFields & { application: string; status: string }, LinkFields>;
  duplicateObject: Asks<ObjectOfEvent, { newVersion?: boolean }>;
  objectList: Asks<{
    event: EventFacts;
    entry: { name: string; type: string; version?: number; status?: string };
  }>;
  jobAccess: Asks<Access>;
  jobSubmission: Asks<{ job: string; event: string | null; lines: string[] }, { lines?: string[] }>;
  eventAccess: Asks<Access>;
  statusAccess: Asks<Access>;
  applicationAccess: Asks<Access>;
  translationAccess: Asks<Access>;
  pathAccess: Asks<Access>;
  objectAccess: Asks<Access>;
  requestFields: Asks<RequestFields & { request?: string; adding: boolean }, RequestFields>;
  requestAccess: Asks<Access>;
  eventRequest: Asks<Route & { request: string | null; ticket: string | null }, { request?: string }>;
  usedBy: Asks<ObjectOfEvent & { user: ObjectFacts & { application: string } }, Note>;
  expansion: Asks<ObjectOfEvent & { expand: Expansion }, { expand?: Expansion }>;
  participation: Asks<ObjectOfEvent & { when: "selected" | "cleared" }, Note>;
  eventName: Asks<Route & { name: string | null }, { name?: string }>;
  archiveSelection: Asks<Retention & { application: string }, Partial<Retention>>;
  jobParameters: Asks<
    { job: string; when: "before" | "after"; values: Record<string, string> },
    { values?: Record<string, string> }
  >;
  reportMessage: Asks<
    { event: EventFacts; level: "info" | "warning" | "error"; text: string },
    { text?: string; suppress?: boolean }
  >;
  fileTranslation: Asks<ObjectOfEvent & { table: string; from: FileNumbers; to: FileNumbers }, Note>;
  authorization: Authorization;
  compileParameters: Asks<{ event: EventFacts }, { arguments?: string[] }>;
  objectSelection: Asks<ObjectOfEvent & { reason: string }>;
  activity: Asks<Access & { application: string | null }>;
  directCommand: Asks<{ command: string }, { command?: string }>;
  scan: Asks<{ application: string; status: string; text: string; object: ObjectFacts | null }>;
  originDeletion: Asks<ObjectOfEvent & { library: string | null }, Note>;
  ddmDelivery: Asks<ObjectOfEvent>;
  extendedAuthorization: Authorization;
  hostCredentials: Asks<
    { host: string; user: string; dataSet: string | null },
    { user?: string; password?: string }
  >;
}

export type ExitName = keyof Exits;

/** Nothing lets the action go on. `refuse` is the reason that the user reads. */
export type Answer<Name extends ExitName> = (Exits[Name]["changes"] & { refuse?: string }) | undefined;

/** The default export of an exit's file. */
export type Exit<Name extends ExitName> = (
  input: Exits[Name]["input"],
  context: Context,
) => Answer<Name> | Promise<Answer<Name>>;
