import { sql } from "drizzle-orm";
import type { Event } from "@/lib/events/event";
import { type Database, rows } from "@/lib/runtime/database";
import type { Finding } from "./finding";

/** Versions that an undo took out of the destination, and that the event would bring back. */
export async function findBackedOutVersions(db: Database, event: Event): Promise<Finding[]> {
  const undone = await rows<{ objectId: number; name: string; version: number; event: string; by: string }>(
    db,
    sql`select distinct on (o.id) o.id as "objectId", o.name, v.number as version, undone.name as event, undone.undone_by as by
        from events undone
          join plan_entries was on was.event_id = undone.id and was.replaces_id is distinct from was.version_id
          join plan_entries e on e.event_id = ${event.id} and e.object_id = was.object_id and e.version_id = was.version_id
          join objects o on o.id = e.object_id join versions v on v.id = e.version_id
        where undone.application_id = ${event.applicationId} and undone.to_status_id = ${event.to.id} and undone.undone_at is not null and not undone.undone_with_group
          and e.replaces_id is distinct from e.version_id
        order by o.id, undone.run_order desc`,
  );
  return undone.map(({ objectId, name, version, ...undo }) => ({
    code: "backed-out-version",
    severity: "warning",
    objectId,
    message: `Version ${version} of ${name} was taken out of ${event.to.name} when ${undo.by} undid ${undo.event}. Make sure that the reason no longer holds, or release a mended version.`,
  }));
}
