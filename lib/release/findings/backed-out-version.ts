import { sql, type SQL } from "drizzle-orm";
import type { Event } from "@/lib/estate/event-records/event";
import { type Database, rows } from "@/lib/platform/runtime/database";
import type { Finding } from "@/lib/platform/vocabulary/finding";
import { raise } from "@/lib/text/findings";

/** A person's undo that took a version out of a status. */
export interface Undo {
  status: string;
  event: string;
  by: string;
}

/** SQL for the undos of a version in CONTROL, test or production. It `stands` until that status gets the version again. */
export function undosOf(versionId: SQL): SQL {
  return sql`select s.name as status, s.id as status_id, s.type, u.name as event, u.undone_by as by, u.undone_at as at,
      not exists (select from placements where version_id = p.version_id and status_id = p.status_id and id > p.id) as stands
    from placements p
      join events u on u.id = p.closed_by and u.id = p.opened_by and not u.undone_with_group
      join statuses s on s.id = p.status_id and s.id = u.to_status_id and s.type in ('control', 'test', 'production')
    where p.version_id = ${versionId} and not p.opened_by_undo`;
}

/** The event's versions that an undo has taken out somewhere, each with the last undo `u` that meets `where`. */
export function findUndone(
  db: Database,
  event: Event,
  where: SQL,
): Promise<(Undo & { objectId: number; name: string; version: number })[]> {
  return rows(
    db,
    sql`with suspects as materialized (
          select distinct was.object_id, was.version_id from events undone join plan_entries was on was.event_id = undone.id
          where undone.application_id = ${event.applicationId} and undone.undone_at is not null and was.replaces_id is distinct from was.version_id
        )
        select o.id as "objectId", o.name, v.number as version, u.status, u.event, u.by
        from suspects was
          join plan_entries e on e.event_id = ${event.id} and e.object_id = was.object_id and e.version_id = was.version_id
          join objects o on o.id = e.object_id join versions v on v.id = e.version_id,
          lateral (select * from (${undosOf(sql`e.version_id`)}) u where ${where} order by at desc limit 1) u
        where e.replaces_id is distinct from e.version_id order by o.id`,
  );
}

/** Versions that were once undone from the destination, or that are undone from another status. */
export async function findBackedOutVersions(
  db: Database,
  event: Event,
  { elsewhere = true } = {},
): Promise<Finding[]> {
  const undone = await findUndone(
    db,
    event,
    sql`(u.status_id = ${event.to.id} or (${elsewhere} and u.stands))`,
  );
  return undone.map(({ objectId, name, version, ...undo }) => ({
    ...raise("backed-out-version"),
    objectId,
    message: `Version ${version} of ${name} was taken out of ${undo.status} when ${undo.by} undid ${undo.event}. Make sure that the reason no longer holds, or release a mended version.`,
  }));
}
