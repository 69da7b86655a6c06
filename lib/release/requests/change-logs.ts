import { type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { findApplication, findStatus } from "@/lib/estate/applications/find";
import { nameMatches } from "@/lib/estate/objects/name-search";
import { operation, query } from "@/lib/kernel/operations/operation";
import { type Database, isoTime, only, rows } from "@/lib/platform/runtime/database";
import {
  applicationName,
  entityName,
  moment,
  nameSearchText,
  objectName,
  onlyApplication,
  onlyType,
  paging,
} from "@/lib/platform/vocabulary/fields";
import { counted } from "@/lib/text/formats/counted";
import { shortTime, table } from "@/lib/text/formats/printing";
import { Refusal } from "@/lib/text/refusal";
import { findRequest } from "./request";

const passage = z.object({
  event: z.string(),
  version: z.number().nullable(),
  user: z.string(),
  at: z.string(),
});

const logView = z.object({
  id: z.number(),
  application: z.string(),
  name: z.string(),
  type: z.string(),
  status: z.string(),
  request: z.string().nullable(),
  /** "replaced" is by another check-out. PAC's access types are open, update for "updated", and access for the rest. */
  state: z.enum(["open", "updated", "unchanged", "cancelled", "replaced", "undone"]),
  checkOut: passage.nullable(),
  checkIn: passage.nullable(),
});

const selection = z.object({
  application: onlyApplication,
  status: entityName.optional().describe("Only the logs of this maintenance status."),
  request: entityName.optional().describe("Only the logs under this request."),
  name: objectName.optional().describe("Only this object."),
  type: onlyType,
  user: entityName.optional().describe("Only what this user checked out or in."),
  search: nameSearchText,
});

/** The logs `l` that are asked for, with their objects `o`. */
async function selected(db: Database, input: z.output<typeof selection>, more: SQL): Promise<SQL> {
  const conditions = [
    more,
    nameMatches(sql`o.name`, input.search),
    input.application && sql`o.application_id = ${(await findApplication(db, input.application)).id}`,
    input.status && sql`l.status_id = ${(await findStatus(db, input.status)).id}`,
    input.request && sql`l.request_id = ${(await findRequest(db, input.request)).id}`,
    input.name && sql`o.name = ${input.name}`,
    input.type && sql`l.type = ${input.type}`,
    input.user && sql`${input.user} in (l.out_by, l.in_by)`,
  ].filter((condition) => typeof condition === "object");
  return sql`from change_logs l join objects o on o.id = l.object_id where ${sql.join(conditions, sql` and `)}`;
}

function passageOf(way: "in" | "out"): SQL {
  const column = (name: string): SQL => sql.raw(`l.${way}_${name}`);
  return sql`(select json_build_object('event', name, 'version', ${column("version")}, 'user', ${column("by")}, 'at', ${isoTime(column("at"))})
              from events where id = ${column("event_id")})`;
}

function describePassage(
  passage: { version: number | null; user: string; at: string } | null,
): string | null {
  return (
    passage &&
    `${passage.version ? `version ${passage.version}, ` : ""}${passage.user}, ${shortTime(passage.at)}`
  );
}

export const listChangeLogs = query({
  name: "changeLog.list",
  summary: "Change control logs, newest first: who checked what out to a maintenance status, and in again.",
  right: "sign-in",
  access: { kind: "logs", needs: "list" },
  input: selection.extend({ open: z.boolean().optional().describe("Only what is out now."), ...paging }),
  output: z.object({ total: z.number(), items: z.array(logView) }),
  command: {
    words: "change-log list",
    arguments: { application: "[app]", search: "[search]" },
    flags: { status: false, name: false, type: false, user: "--by <user>" },
    json: ({ items }) => items,
    print: ({ items }) =>
      table(
        items,
        {
          LOG: (l) => l.id,
          APPLICATION: (l) => l.application,
          NAME: (l) => l.name,
          TYPE: (l) => l.type,
          REQUEST: (l) => l.request,
          STATE: (l) => l.state,
          OUT: (l) => describePassage(l.checkOut),
          IN: (l) => describePassage(l.checkIn),
        },
        "No logs.",
      ),
  },
  async run({ tx }, input) {
    const logs = await selected(
      tx,
      input,
      input.open === undefined ? sql`true` : sql`(l.state = 'open') = ${input.open}`,
    );
    const items = await rows<z.output<typeof logView>>(
      tx,
      sql`select l.id::int, a.name as application, l.name, l.type, s.name as status, r.name as request, l.state,
            ${passageOf("out")} as "checkOut", ${passageOf("in")} as "checkIn"
          from (select l.*, o.name, o.application_id ${logs} order by l.id desc offset ${input.offset} limit ${input.limit ?? null}) l
            join applications a on a.id = l.application_id join statuses s on s.id = l.status_id left join requests r on r.id = l.request_id
          order by l.id desc`,
    );
    return { ...only(await rows<{ total: number }>(tx, sql`select count(*)::int as total ${logs}`)), items };
  },
});

export const purgeChangeLogs = operation({
  name: "changeLog.purge",
  summary:
    "Delete one log, open or not, or an application's closed logs from before a time. The events stay.",
  right: "administer",
  access: { kind: "none", targets: ({ application, status, request }) => ({ application, status, request }) },
  input: selection.extend({
    application: applicationName,
    id: z.int32().optional().describe("This log, even if it is open."),
    before: moment.optional().describe("The logs that were closed before this time."),
  }),
  output: z.object({ purged: z.number() }),
  command: {
    words: "change-log purge",
    arguments: { application: "<app>" },
    flags: {
      status: false,
      request: false,
      name: false,
      type: false,
      user: false,
      search: false,
      before: "--before <time>",
    },
    print: ({ purged }) => `${counted(purged, "log")} purged.`,
  },
  async run({ tx, audit }, { id, before, ...input }) {
    if (id === undefined && !before)
      throw new Refusal(
        "invalid",
        "logs-not-named",
        "Say which logs: one by its number, or the closed ones from before a time.",
        "before",
      );
    const which =
      id === undefined
        ? sql`l.state <> 'open' and coalesce(l.in_at, l.out_at) < ${before}`
        : sql`l.id = ${id}`;
    const { rowCount } = await tx.execute(
      sql`delete from change_logs where id in (select l.id ${await selected(tx, input, which)})`,
    );
    if (id !== undefined && !rowCount)
      throw new Refusal("not-found", "no-log", `${input.application} has no log ${id}.`, "id");
    const purged = rowCount ?? 0;
    const details = { ...input, id, before: before?.toISOString(), purged };
    audit({
      action: "change-log.purged",
      subject: input.application,
      application: input.application,
      details,
    });
    return { purged };
  },
});
