import { type SQL, sql } from "drizzle-orm";
import type { Build } from "@/lib/analysis/builds/build";
import { loadTexts } from "@/lib/analysis/faults/load-texts";
import type { Member } from "@/lib/analysis/xref/shelf";
import type { Event } from "@/lib/estate/event-records/event";
import { heldVersion } from "@/lib/estate/placements/placements";
import { kindOf, takesAnyVersion } from "@/lib/estate/routes/route-kinds";
import { array, type Database, rows, table } from "@/lib/platform/runtime/database";
import { scanKey } from "@/lib/platform/scans/scan-row";
import type { Finding } from "@/lib/platform/vocabulary/finding";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { meaningOf } from "@/lib/text/checking/meaning";
import { raise } from "@/lib/text/findings";
import type { ListEntry } from "@/lib/text/formats/object-list";
import { type Undo, undosOf } from "./backed-out-version";
import { entriesOf, type StatusChange } from "./status-change";

interface StaleUser {
  objectId: number;
  application: string;
  name: string;
  type: string;
  version: number;
  subordinates: string;
  subordinateIds: number[];
  /** The origin holds another version of the user, or for a workspace, its file. */
  inOrigin: boolean;
}

/** Objects that stay in the destination, and were built with another version of something that the event brings. */
export async function findStaleUsers(
  db: Database,
  change: StatusChange,
  together: readonly StatusChange[],
): Promise<Finding[]> {
  const { event, status, entries, isUndo } = change;
  const inOrigin = heldVersion(sql`o.id`, event.from.id);
  const stale = await rows<StaleUser>(
    db,
    sql`with outdated as materialized (
          select old.id, old.number, o.name from (${entries}) e
            join versions old on old.object_id = e.object_id and old.id <> e.version_id join objects o on o.id = e.object_id
          where e.replaces_id is distinct from e.version_id
        ), users as materialized (
          select b.version_id, outdated.id as subordinate from outdated, lateral (select version_id from builds where subordinates @> array[outdated.id] offset 0) b
        )
        select o.id as "objectId", a.name as application, o.name, v.type, v.number as version,
          string_agg('version ' || s.number || ' of ' || s.name, ' and ' order by s.name) as subordinates, array_agg(s.id) as "subordinateIds",
          coalesce(${kindOf(event).makesVersions ? sql`${inOrigin} is not null` : sql`${inOrigin} <> v.id`}, false) as "inOrigin"
        from users u join outdated s on s.id = u.subordinate
          join versions v on v.id = u.version_id join objects o on o.id = v.object_id join applications a on a.id = o.application_id
        where v.id = ${heldVersion(sql`o.id`, status.id)} and not exists (select from (${entriesOf(together)}) moving where object_id = o.id)
        group by o.id, a.id, v.id`,
  );
  const alike = await meaningTheSame(db, change, [...new Set(stale.flatMap((user) => user.subordinateIds))]);
  return stale.map((user) => {
    const isOwn = user.application === event.application.name;
    const isHarmless = user.subordinateIds.every((id) => alike.has(id));
    const fix = isOwn && !isUndo ? fixForUser(event, user) : undefined;
    const wayOut = isHarmless
      ? "Only comments or spacing differ, so it need not be rebuilt."
      : !isOwn
        ? `Rebuild it with an event of ${user.application}.`
        : fix
          ? "Add it to the event, or expand by users (U)."
          : "Rebuild it first, by listing it in an event from development or maintenance.";
    const cause = `built with ${user.subordinates}, which ${isUndo ? "the undo" : "this event"} replaces`;
    return {
      ...raise("stale-user", isHarmless),
      objectId: user.objectId,
      fix: fix && [fix],
      cause,
      message: `${user.name}${isOwn ? "" : ` of ${user.application}`} in ${status.name} was ${cause}. ${wayOut}`,
    };
  });
}

/** Those of these versions that mean the same as what the change brings in their place. */
async function meaningTheSame(db: Database, { entries }: StatusChange, ids: number[]): Promise<Set<number>> {
  if (ids.length === 0) return new Set();
  const pairs = await rows<{ id: number; old: Member; brought: Member }>(
    db,
    sql`select v.id, json_build_object('type', v.type, 'source', v.source, 'codePage', v.code_page) as old,
          json_build_object('type', e.type, 'source', e.source, 'codePage', e.code_page) as brought
        from versions v join (${entries}) e on e.object_id = v.object_id and e.type = v.type where v.id = any(${array(ids, "int")})`,
  );
  const texts = await loadTexts(
    db,
    pairs.flatMap(({ old, brought }) => [old, brought]),
  );
  const meaning = (member: Member): string | undefined => {
    const text = texts.get(scanKey(member));
    return text === undefined ? undefined : meaningOf({ text, type: objectType(member.type) });
  };
  const same = pairs.filter(({ old, brought }) => (meaning(old) ?? null) === meaning(brought));
  return new Set(same.map(({ id }) => id));
}

function fixForUser(event: Event, { name, type, version, inOrigin }: StaleUser): ListEntry | undefined {
  if (inOrigin) return { name, type };
  return kindOf(event).makesVersions ? { name, type, version } : undefined;
}

interface StaleSubordinate {
  objectId: number;
  user: string;
  name: string;
  type: string;
  bound: number;
  held: number | null;
  addable: boolean;
  /** What took the bound version out of a status that has not had it since. */
  undo: Undo | null;
}

/** A query of the version_id and subordinates of what the change brings. New versions have no stored build yet. */
export function plannedBuilds({ event, isUndo }: StatusChange, newBuilds: readonly Build[]): SQL {
  const stored = sql`select version_id, subordinates from builds`;
  if (isUndo || newBuilds.length === 0) return stored;
  const fresh = newBuilds.map(({ versionId, subordinates }) => ({
    versionId,
    subordinates: `{${subordinates.join()}}`,
  }));
  return sql`${stored} where version_id in (select version_id from plan_entries where event_id = ${event.id} and not creates)
    union all select "versionId", subordinates::int[] from ${table("b", fresh, { versionId: "int", subordinates: "text" })}
      where not exists (select from builds where version_id = "versionId" offset 0)`;
}

/** Objects in the change that were built with another version of a subordinate than the status would hold. */
export async function findStaleSubordinates(
  db: Database,
  change: StatusChange,
  together: readonly StatusChange[],
  newBuilds: readonly Build[],
): Promise<Finding[]> {
  const { event, status, entries, isUndo } = change;
  const planned = sql`(select version_id from (${entriesOf(together)}) moving where object_id = v.object_id)`;
  const canTake = isUndo
    ? sql`false`
    : takesAnyVersion(event)
      ? sql`true`
      : sql`v.id = ${heldVersion(sql`v.object_id`, event.from.id)}`;
  const stale = await rows<StaleSubordinate>(
    db,
    sql`with uses as materialized (
          select e.object_id, unnest(b.subordinates) as subordinate
          from (${entries}) e join (${plannedBuilds(change, newBuilds)}) b on b.version_id = e.version_id
        ), bound as materialized (
          select v.*, coalesce(${planned}, ${heldVersion(sql`v.object_id`, status.id)}) as held_id, ${planned} is null and ${canTake} as free
          from (select distinct subordinate from uses) used join versions v on v.id = used.subordinate
        )
        select u.object_id as "objectId", (select name from objects where id = u.object_id) as user, o.name, b.type, b.number as bound, held.number as held,
          coalesce(b.free and b.number > held.number and o.application_id = ${event.applicationId}, false) as addable,
          (select to_jsonb(u) from (${undosOf(sql`b.id`)}) u where stands order by at desc limit 1) as undo
        from bound b join uses u on u.subordinate = b.id join objects o on o.id = b.object_id left join versions held on held.id = b.held_id
        where b.held_id <> b.id`,
  );
  return stale.map((found): Finding => {
    const { objectId, user, name, type, bound, held, addable, undo } = found;
    const about = { ...raise("stale-subordinate"), objectId, evidence: name };
    const built = `${user} is built with version ${bound} of ${name}`;
    if (!undo) {
      const wayOut = addable
        ? `Add version ${bound} of ${name} to the event.`
        : `Release ${name} to match, or rebuild ${user} with the other version.`;
      const fix = addable ? [{ name, type, version: bound }] : undefined;
      return { ...about, fix, message: `${built}, but ${status.name} would hold version ${held}. ${wayOut}` };
    }
    const undone = `${built}, which was taken out of ${undo.status} when ${undo.by} undid ${undo.event}.`;
    // A new version is bound to the latest in CONTROL, undone or not, unless the list has another.
    if (!kindOf(event).makesVersions || isUndo || !addable || held === null || event.predatesChecks)
      return {
        ...about,
        message: `${undone} Rebuild ${user} with version ${held}, which ${status.name} would hold, or with a mended one.`,
      };
    return {
      ...about,
      ...raise("undone-version"),
      fix: [{ name, type, version: held }],
      message: `${undone} Add version ${held} of ${name} to the event to build with that, or add a mended file.`,
    };
  });
}
