import { sql, type SQL } from "drizzle-orm";
import type { Event } from "@/lib/estate/event-records/event";
import { departure } from "@/lib/estate/placements/placement-state";
import { heldVersion } from "@/lib/estate/placements/placements";
import { takesAnyVersion } from "@/lib/estate/routes/route-kinds";
import { array, type Database, rows } from "@/lib/platform/runtime/database";
import type { Finding } from "@/lib/platform/vocabulary/finding";
import { CONTROL, isDeployed } from "@/lib/platform/vocabulary/status-types";
import { entryLineage, versionsLacked } from "@/lib/release/approvals/lacked-versions";
import { raise } from "@/lib/text/findings";
import { groupBy } from "@/lib/text/formats/group-by";
import type { ListEntry } from "@/lib/text/formats/object-list";
import { listSome } from "@/lib/text/refusal";
import type { StatusChange } from "./status-change";

/** Of one earlier event, so many carried objects get the finding. It says the same on each. */
const MOST_FINDINGS = 20;

interface Carried {
  objectId: number;
  name: string;
  eventId: number;
  event: string;
}

interface Behind {
  eventId: number;
  name: string;
  type: string;
  version: number;
  /** The event can take that very version, and would lose nothing by it. */
  addable: boolean;
}

/** Objects that carry an earlier event's change, where the rest of that change would not be in the destination. */
export async function findPartialChanges(db: Database, event: Event): Promise<Finding[]> {
  if (!isDeployed(event.to.type)) return [];
  const makers = makersIn(event);
  if ((await rows(db, sql`${makers} limit 1`)).length === 0) return [];
  const carried = await rows<Carried>(
    db,
    sql`select "objectId", name, "eventId", event from (
          select o.id as "objectId", o.name, m.id as "eventId", m.name as event, row_number() over (partition by m.id order by o.name) as place
          from (${versionsLacked(event)}) v join (${makers}) m on m.id = v.event_id join objects o on o.id = v.object_id
          where v.edit_number = v.number) c
        where place <= ${MOST_FINDINGS} order by "eventId", name`,
  );
  if (carried.length === 0) return [];
  const left = await findBehind(db, event, [...new Set(carried.map(({ eventId }) => eventId))]);
  const behindOf = groupBy(left, ({ eventId }) => eventId);

  return carried.flatMap(({ objectId, name, eventId, event: earlier }) => {
    const behind = behindOf.get(eventId);
    if (!behind) return [];
    const fix = behind
      .filter(({ addable }) => addable)
      .map(({ name, type, version }): ListEntry => ({ name, type, version }));
    const names = listSome(behind.map(({ name, version }) => `${name} (version ${version})`));
    const them = behind.length === 1 ? "it" : "them";
    const wayOut = fix.length === behind.length ? `Add ${them} to the event` : `Release ${them} too`;
    return {
      ...raise("partial-change"),
      objectId,
      evidence: earlier,
      fix: fix.length > 0 ? fix : undefined,
      message: `${name} has changes from ${earlier}, which also changed ${names}. ${event.to.name} would get only part of ${earlier}. ${wayOut}, or make sure that ${name} works without ${them}.`,
    };
  });
}

/** The edits of these events that the destination would lack afterwards. An object that has been retired is not missed. */
function findBehind(db: Database, event: Event, makerIds: number[]): Promise<Behind[]> {
  const planned = sql`from plan_entries e where e.event_id = ${event.id} and e.object_id = v.object_id`;
  const gone = (statusId: number): ReturnType<typeof departure> =>
    departure(sql`v.object_id`, sql`v.id`, statusId);
  const canTake = takesAnyVersion(event)
    ? sql`true`
    : sql`exists (select from placements where version_id = v.id and status_id = ${event.from.id}) and not exists (${gone(event.from.id)})`;
  return rows<Behind>(
    db,
    sql`with missed as materialized (
          select v.*, held.edit_number as held_edit from plan_entries made,
            lateral (select * from versions where id = made.version_id and edit_number = number offset 0) v
            left join lateral (select * from versions where id = ${heldVersion(sql`v.object_id`, event.to.id)} offset 0) held on true
          where made.event_id = any(${array(makerIds, "int")}) and made.creates
            and not coalesce((select ${entryLineage} ${planned}), held.lineage, '{}') @> v.number
        )
        select v.event_id as "eventId", o.name, v.type, v.number as version,
          not exists (select ${planned}) and coalesce(v.lineage @> v.held_edit, true) and ${canTake} as addable
        from missed v join objects o on o.id = v.object_id
        where ${heldVersion(sql`v.object_id`, CONTROL)} is not null and not exists (
          select from unnest(array[${event.from.id}, ${event.to.id}]::int[]) s(id), lateral (${departure(sql`v.object_id`, sql`v.id`, sql`s.id`)}) d where d.how = 'removed')
        order by o.name`,
  );
}

/** Objects that stay with an earlier event's change, where an undo takes another part of that change away. */
export async function findPartialUndo(
  db: Database,
  { event, status, entries }: StatusChange,
): Promise<Finding[]> {
  const split = await rows<{ objectId: number; name: string; event: string; going: string[] }>(
    db,
    sql`with changed as materialized (${entries}), going as materialized (
          select m.id, m.name as event, (array_agg(o.name order by o.name))[1:11] as names
          from changed e, lateral (select lineage from versions where id = e.replaces_id offset 0) was,
            lateral (select * from versions where object_id = e.object_id and edit_number = number
                       and was.lineage - coalesce((select lineage from versions where id = e.version_id), '{}') @> number offset 0) v
            join (${makersIn(event)}) m on m.id = v.event_id join objects o on o.id = v.object_id
          group by m.id, m.name
        )
        select s."objectId", s.name, g.event, g.names::text[] as going from going g, lateral (
          select o.id as "objectId", o.name from plan_entries made,
            lateral (select * from versions where id = made.version_id and edit_number = number offset 0) v join objects o on o.id = v.object_id
          where made.event_id = g.id and made.creates and not exists (select from changed where object_id = made.object_id)
            and (select lineage from versions where id = ${heldVersion(sql`o.id`, status.id)}) @> v.number
          order by o.name limit ${MOST_FINDINGS}) s`,
  );
  return split.map(({ objectId, name, event: earlier, going }) => ({
    ...raise("partial-change"),
    objectId,
    evidence: earlier,
    message: `${name} stays in ${status.name} with changes from ${earlier}, and the undo takes back what that event did to ${going.slice(0, 10).join(", ")}${going.length > 10 ? " and others" : ""}. Undo the event that brought ${name} too, or make sure that it works alone.`,
  }));
}

/** SQL for the other events that may have changed several objects. An incorporation is no change. */
function makersIn(event: Event): SQL {
  return sql`select m.id, m.name from events m join statuses s on s.id = m.from_status_id
    where m.application_id = ${event.applicationId} and m.id <> ${event.id} and m.object_count > 1 and m.ended_at is not null and s.type <> 'incorporation'`;
}
