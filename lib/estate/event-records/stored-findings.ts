import { and, eq, inArray, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { findings } from "@/db/events";
import { lastVersion } from "@/lib/estate/placements/placements";
import { type Database, only, rows, storableText, table } from "@/lib/platform/runtime/database";
import { type Finding, severity } from "@/lib/platform/vocabulary/finding";
import { listEntry } from "@/lib/platform/vocabulary/list-input";
import { CONTROL } from "@/lib/platform/vocabulary/status-types";
import { waivableCodes } from "@/lib/text/findings";
import { counted } from "@/lib/text/formats/counted";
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
  const storable = found.map(({ code, severity, objectId, line, message, evidence = "", fix }) => ({
    code,
    severity,
    objectId,
    line,
    fix,
    message: storableText(message),
    evidence: storableText(evidence),
  }));
  await tx.execute(sql`
    insert into findings (event_id, code, severity, object_id, line, message, evidence, fix)
    select ${event.id}, code, severity, "objectId", line, message, evidence, fix
    from ${table("f", storable, { code: "text", severity: "text", objectId: "int", line: "int", message: "text", evidence: "text", fix: "jsonb" })}`);
}

export const findingView = z.object({
  code: z.string(),
  severity,
  object: z.string(),
  type: z.string(),
  line: z.number().nullable(),
  message: z.string(),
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

/** Errors come first, and among them those that are not waived. */
export async function loadFindings(
  db: Database,
  event: Event,
  { where = sql`true`, offset = 0, limit }: { where?: SQL; offset?: number; limit?: number } = {},
): Promise<StoredFinding[]> {
  const found = await rows<StoredFinding>(
    db,
    sql`select f.code, f.severity, coalesce(o.name, '') as object, o.application_id = ${event.applicationId} as "isOwn", f.line,
          case when o.id is null then ${HIDDEN} else f.message end as message, case when o.id is not null then f.fix end as fix, f.object_id as "objectId", f.evidence,
          coalesce((select type from plan_entries where event_id = f.event_id and object_id = f.object_id),
                   (select type from versions where id = ${lastVersion(sql`f.object_id`, CONTROL)})) as type,
          case when w.reason is not null then json_build_object('user', w.username, 'reason', w.reason) end as waiver
        from findings f
          left join objects o on o.id = f.object_id
          left join waivers w on (w.event_id, w.object_id, w.code, w.evidence) = (f.event_id, f.object_id, f.code, f.evidence)
        where f.event_id = ${event.id} and ${where}
        order by array_position(array['error', 'warning', 'note'], f.severity), w.reason is not null, o.name, f.line, f.id
        offset ${offset} limit ${limit ?? null}`,
  );
  return found.map((finding) => ({
    ...finding,
    waivable: waivableCodes.includes(finding.code),
  }));
}

/** They end up in refusals and failures, which people read who may see no other application. So none of those is named. */
export async function openErrors(db: Database, event: Event): Promise<StoredFinding[]> {
  const errors = await loadFindings(db, event, { where: sql`f.severity = 'error' and w.reason is null` });
  const elsewhere = "An object of another application is at risk. The event's findings name it.";
  return errors.map((error) => (error.isOwn ? error : { ...error, message: elsewhere }));
}

/** `done` finishes "FIX-1 cannot be …". */
export function errorsFault(
  event: Pick<Event, "name">,
  done: string,
  errors: readonly Pick<StoredFinding, "code" | "message">[],
): Refusal | undefined {
  if (errors.length === 0) return undefined;
  const lines = errors.slice(0, 10).map(({ code, message }) => `\n  ${code}: ${message}`);
  const more = errors.length > 10 ? `\n  The event's findings have them all.` : "";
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
