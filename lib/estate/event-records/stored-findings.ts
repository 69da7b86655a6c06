import { and, eq, inArray, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { findings } from "@/db/events";
import { lastVersion } from "@/lib/estate/placements/placements";
import { rowBatches } from "@/lib/platform/runtime/cursor";
import { type Database, only, rows, storableText, table } from "@/lib/platform/runtime/database";
import { type Finding, severity } from "@/lib/platform/vocabulary/finding";
import { listEntry } from "@/lib/platform/vocabulary/list-input";
import { CONTROL } from "@/lib/platform/vocabulary/status-types";
import { waivableCodes } from "@/lib/text/findings";
import { counted } from "@/lib/text/formats/counted";
import { groupByCause } from "@/lib/text/formats/group-by-cause";
import { Refusal } from "@/lib/text/refusal";
import type { Event } from "./event";

/** Stores `found` in place of the event's findings, or of those with these codes. */
export async function replaceFindings(
  tx: Database,
  event: Event,
  found: readonly Finding[],
  codes?: string[],
): Promise<void> {
  await tx
    .delete(findings)
    .where(and(eq(findings.eventId, event.id), codes && inArray(findings.code, codes)));
  if (found.length === 0) return;
  // Messages quote sources, which may hold what Postgres cannot.
  const storable = found.map(({ message, evidence = "", cause, ...finding }) => ({
    ...finding,
    message: storableText(message),
    evidence: storableText(evidence),
    cause: cause && storableText(cause),
  }));
  const columns = {
    ...({ code: "text", severity: "text", objectId: "int", line: "int", message: "text" } as const),
    ...({ evidence: "text", fix: "jsonb", cause: "text", otherId: "int", otherLine: "int" } as const),
  };
  await tx.execute(sql`
    insert into findings (event_id, code, severity, object_id, line, message, evidence, fix, cause, other_id, other_line)
    select ${event.id}, code, severity, "objectId", line, message, evidence, fix, cause, "otherId", "otherLine"
    from ${table("f", storable, columns)}`);
}

export const findingView = z.object({
  code: z.string(),
  severity,
  /** The object's. Empty, like its name, for someone who may not read it. */
  application: z.string(),
  object: z.string(),
  type: z.string(),
  line: z.number().nullable(),
  message: z.string(),
  /** The other side, such as the callee's parameter. */
  other: z
    .object({ application: z.string(), name: z.string(), type: z.string(), line: z.number() })
    .nullable(),
  /** The same words in all findings that one edit causes. */
  cause: z.string().nullable(),
  /** How many findings this one stands for: 1, unless they were asked for by cause. */
  count: z.number(),
  fix: z.array(listEntry).nullable(),
  waivable: z.boolean(),
  waiver: z.object({ user: z.string(), reason: z.string() }).nullable(),
});

export type StoredFinding = z.output<typeof findingView> & {
  objectId: number;
  evidence: string;
  isOwn: boolean | null;
};

export const HIDDEN = "This is about an object that you may not read. Ask someone who may.";
export const OTHER_HIDDEN = "The other side of this is an object that you may not read. Ask someone who may.";

/** SQL for the cause of a finding `f` about the object `o`. It is null for someone who may not read both sides. */
export const shownCause: SQL = sql`case when o.id is not null and (f.other_id is null or exists (select from objects where id = f.other_id)) then f.cause end`;

interface Choice {
  where?: SQL;
  offset?: number;
  limit?: number;
  /** Gives only the first finding of each cause, with their count and all their fixes. */
  byCause?: boolean;
}

/** Errors come first, and among them those that are not waived. */
export async function loadFindings(
  db: Database,
  event: Event,
  choice: Choice = {},
): Promise<StoredFinding[]> {
  return (await rows<StoredFinding>(db, findingRows(event, choice))).map(withWaivable);
}

/** All of them in the same order, without holding them all. */
export async function* streamFindings(tx: Database, event: Event): AsyncGenerator<StoredFinding[]> {
  for await (const batch of rowBatches<StoredFinding>(tx, findingRows(event, {})))
    yield batch.map(withWaivable);
}

function withWaivable(finding: StoredFinding): StoredFinding {
  return { ...finding, waivable: waivableCodes.includes(finding.code) };
}

function findingRows(event: Event, { where = sql`true`, offset = 0, limit, byCause = false }: Choice): SQL {
  const typeOf = (
    id: SQL,
  ): SQL => sql`coalesce((select type from plan_entries where event_id = ${event.id} and object_id = ${id}),
    (select type from versions where id = ${lastVersion(id, CONTROL)}))`;
  const order = sql`array_position(array['error', 'warning', 'note'], severity), waiver is not null, object, line, id`;
  const each = sql`select f.id, f.code, f.severity, o.name as object, o.application_id, f.line, f.message, f.object_id, f.evidence, f.other_id, f.other_line,
      case when o.id is not null then f.fix end as fix, ${shownCause} as cause,
      case when w.reason is not null then json_build_object('user', w.username, 'reason', w.reason) end as waiver
    from findings f
      left join objects o on o.id = f.object_id
      left join waivers w on (w.event_id, w.object_id, w.code, w.evidence) = (f.event_id, f.object_id, f.code, f.evidence)
    where f.event_id = ${event.id} and ${where}`;
  const chosen = byCause
    ? sql`with each as (${each})
        select e.*, g.count, g.fixes from each e join (
          select (array_agg(id order by ${order}))[1] as id, count(*)::int as count,
            jsonb_path_query_array(jsonb_agg(fix order by ${order}) filter (where fix is not null), '$[*][*]') as fixes
          from each group by code, severity, waiver is null, coalesce(cause, id::text), cause is null) g using (id)`
    : sql`select *, 1 as count, fix as fixes from (${each}) e`;
  return sql`select f.code, f.severity, coalesce(a.name, '') as application, coalesce(f.object, '') as object, f.application_id = ${event.applicationId} as "isOwn", f.line,
          case when f.object is null then ${HIDDEN} when f.other_id is not null and x.id is null then ${OTHER_HIDDEN} else f.message end as message,
          f.fixes as fix, f.object_id as "objectId", f.evidence, ${typeOf(sql`f.object_id`)} as type, f.waiver, f.cause, f.count,
          case when f.object is not null and x.id is not null then json_build_object(
            'application', (select name from applications where id = x.application_id), 'name', x.name,
            'type', coalesce(${typeOf(sql`x.id`)}, ''), 'line', coalesce(f.other_line, 1)) end as other
        from (select *, row_number() over (order by ${order}) as position from (${chosen}) c order by ${order} offset ${offset} limit ${limit ?? null}) f
          left join applications a on a.id = f.application_id left join objects x on x.id = f.other_id
        order by position`;
}

/** They end up in refusals and failures, which people read who may see no other application. So none of those is named. */
export async function openErrors(db: Database, event: Event): Promise<StoredFinding[]> {
  const errors = await loadFindings(db, event, { where: sql`f.severity = 'error' and w.reason is null` });
  return errors.map((error) => {
    if (!error.isOwn)
      return {
        ...error,
        message: "An object of another application is at risk. The event's findings name it.",
      };
    if (!error.other || error.other.application === error.application) return error;
    const message = `${error.object} line ${error.line} does not fit an object of another application. The event's findings say how.`;
    return { ...error, message };
  });
}

/** `done` finishes "FIX-1 cannot be …". */
export function errorsFault(
  event: Pick<Event, "name">,
  done: string,
  errors: readonly { code: string; message: string; cause?: string | null }[],
): Refusal | undefined {
  if (errors.length === 0) return undefined;
  const causes = groupByCause(errors);
  const lines = causes
    .slice(0, 10)
    .map(
      ([{ code, message }, ...rest]) =>
        `\n  ${code}: ${message}${rest.length > 0 ? ` (And ${rest.length} more with this cause.)` : ""}`,
    );
  const more = causes.length > 10 ? `\n  The event's findings have them all.` : "";
  return new Refusal(
    "conflict",
    "open-errors",
    `${event.name} cannot be ${done}: it has ${counted(errors.length, "error")}.${lines.join("")}${more}`,
  ).about({ event: event.name, waivable: errors.find(({ code }) => waivableCodes.includes(code))?.code });
}

export const findingCounts = z.object({
  errors: z.number(),
  waived: z.number(),
  warnings: z.number(),
  notes: z.number(),
});

/** Counts all of the event's findings by kind, and those that meet `where`, which is as for `loadFindings`. */
export async function countFindings(
  db: Database,
  event: Event,
  where = sql`true`,
): Promise<z.output<typeof findingCounts> & { matching: number }> {
  const query = sql`
    select count(*) filter (where severity = 'error' and w.reason is null)::int as errors, count(w.reason)::int as waived,
      count(*) filter (where severity = 'warning')::int as warnings, count(*) filter (where severity = 'note')::int as notes,
      count(*) filter (where ${where})::int as matching
    from findings f left join objects o on o.id = f.object_id left join waivers w using (event_id, object_id, code, evidence) where event_id = ${event.id}`;
  return only(await rows(db, query));
}
