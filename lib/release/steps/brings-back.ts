import { sql } from "drizzle-orm";
import type { Event } from "@/lib/estate/event-records/event";
import { targetOf } from "@/lib/estate/routes/route-kinds";
import { findBackedOutVersions } from "@/lib/release/findings/backed-out-version";
import { listSome, Refusal } from "@/lib/text/refusal";
import { type Database, rows } from "@/lib/platform/runtime/database";

/**
 * Nobody watches a scheduled run, so it must not bring back what somebody took out. That is a version that was undone
 * there, and also anything for an object that was undone there after the plan was made: a later version has the same change.
 */
export async function bringsBackFault(db: Database, event: Event): Promise<Refusal | undefined> {
  const target = targetOf(event);
  const since = await rows<{ what: string }>(
    db,
    sql`select distinct o.name || ' (' || undone.name || ')' as what
        from events undone
          join plan_entries was on was.event_id = undone.id
          join plan_entries e on e.event_id = ${event.id} and e.object_id = was.object_id
          join objects o on o.id = e.object_id
        where undone.application_id = ${event.applicationId} and undone.undone_at >= ${event.validatedAt} and not undone.undone_with_group
          and exists (select from placements p where p.object_id = e.object_id and p.status_id = ${target.id} and undone.id in (p.opened_by, p.closed_by))
        order by 1`,
  );
  const [backedOut] = await findBackedOutVersions(db, event, { elsewhere: false });
  const why =
    since.length > 0
      ? `since it was validated, an undo has changed ${listSome(since.map(({ what }) => what))} in ${target.name}.`
      : backedOut?.message;
  if (!why) return undefined;
  return new Refusal(
    "conflict",
    "brings-back-undone",
    `${event.name} cannot run on a schedule, which never brings back what was undone: ${why} If it is still wanted, submit it by hand.`,
  );
}
