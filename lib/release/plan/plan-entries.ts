import { eq, type SQL, sql } from "drizzle-orm";
import { planEntries } from "@/db/events";
import { mergedLineage } from "@/lib/analysis/lineage/merged-lineage";
import type { Event } from "@/lib/estate/event-records/event";
import { heldVersion, lastVersion } from "@/lib/estate/placements/placements";
import { targetOf } from "@/lib/estate/routes/route-kinds";
import { type Database, executeByKeys, only, rows, table } from "@/lib/platform/runtime/database";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { CONTROL } from "@/lib/platform/vocabulary/status-types";
import { nameBounds, parseRange } from "@/lib/text/formats/names";
import { formatListEntry, isClause } from "@/lib/text/formats/object-list";
import { noHeldFiles } from "./held-files";
import type { Selected } from "./selection";

/** Replaces the event's plan. */
export async function writeVersionEntries(
  tx: Database,
  event: Event,
  selected: readonly Selected[],
): Promise<void> {
  await tx.delete(planEntries).where(eq(planEntries.eventId, event.id));

  const versions = selected.map(({ version, named, reason }) => ({ id: version?.id, named, reason }));
  await insertVersions(tx, event, versions, sql`null`);
}

type TakenVersion = Pick<Selected, "named" | "reason"> & { id: number | undefined };

async function insertVersions(
  tx: Database,
  event: Event,
  versions: TakenVersion[],
  base: SQL,
): Promise<void> {
  await tx.execute(sql`
      ${insertEntries}
      select ${event.id}, v.object_id, v.type, v.source, v.source_path, v.code_page, v.loadable, v.loadable_path,
        v.id, false, ${base}, ${heldVersion(sql`v.object_id`, targetOf(event).id)}, true, s.named, s.reason, null
      from ${table("s", versions, { id: "int", named: "boolean", reason: "text" })} join versions v on v.id = s.id`);
}

/**
 * One range of what the origin holds needs no settling, so its plan is made without leaving the database. Answers how
 * many objects that is; 0 where the event is not of that kind, or a global data area may have to take its users along.
 */
export async function planOneRange(tx: Database, event: Event): Promise<number> {
  const [entry, other] = event.list;
  const isPlain =
    entry && !other && !entry.version && !entry.status && parseRange(entry.name).kind !== "exact";
  if (!isPlain || isClause(entry) || event.options.expand !== "none") return 0;
  const { low, high } = nameBounds(entry.name);
  await tx.delete(planEntries).where(eq(planEntries.eventId, event.id));
  const query = sql`with written as (
      ${insertEntries}
      select ${event.id}, o.id, v.type, v.source, v.source_path, v.code_page, v.loadable, v.loadable_path,
        v.id, false, null, there.version_id, true, false, ${`listed as ${formatListEntry(entry)}`}, null
      from objects o
        join placements p on p.object_id = o.id and p.status_id = ${event.from.id} and p.closed_at is null
        join versions v on v.id = p.version_id and ${entry.type} in ('*', v.type)
        left join placements there on there.object_id = o.id and there.status_id = ${targetOf(event).id} and there.closed_at is null
      where o.application_id = ${event.applicationId} and o.name between ${low} and ${high}
      returning type = 'G' and replaces_id <> version_id as replaces_global_area)
    select case when bool_or(replaces_global_area) then 0 else count(*)::int end as count from written`;
  return only(await rows<{ count: number }>(tx, query)).count;
}

const insertEntries = sql`insert into plan_entries
  (event_id, object_id, type, source, source_path, code_page, loadable, loadable_path, version_id, creates, base_id, replaces_id, in_origin, named, reason, origin_form)`;

/** Replaces the event's plan. The contents must be stored already. */
export async function writeFileEntries(
  tx: Database,
  event: Event,
  selected: readonly Selected[],
  held = noHeldFiles,
): Promise<void> {
  await tx.delete(planEntries).where(eq(planEntries.eventId, event.id));
  const unchanged: TakenVersion[] = [];
  const others: Selected[] = [];
  for (const file of selected) {
    const id = file.version || file.baseId || file.originForm ? undefined : held(file);
    if (id === undefined) others.push(file);
    else unchanged.push({ id, named: file.named, reason: file.reason });
  }
  if (unchanged.length > 0) await insertVersions(tx, event, unchanged, sql`v.id`);
  if (others.length > 0) await insertFiles(tx, event, others);
}

async function insertFiles(tx: Database, event: Event, selected: readonly Selected[]): Promise<void> {
  const applicationId = event.application.id;
  const files = selected.map((file) => ({
    name: file.name,
    namespace: objectType(file.type).namespace,
    type: file.type,
    source: file.source,
    source_path: file.sourcePath,
    code_page: file.codePage,
    ...(file.loadable &&
      !file.version?.compiled && { loadable: file.loadable, loadable_path: file.loadablePath }),
    taken_id: file.version?.id,
    given_base_id: file.baseId,
    origin_form: file.originForm,
    named: file.named || undefined,
    reason: file.reason,
  }));
  await tx.execute(sql`
    insert into objects (application_id, name, namespace)
    select ${applicationId}, name, namespace
    from ${table(
      "f",
      files.map(({ name, namespace }) => ({ name, namespace })),
      { name: "text", namespace: "text" },
    )}
    where not exists (select from objects o where o.application_id = ${applicationId} and o.name = f.name and o.namespace = f.namespace)
    order by name, namespace
    on conflict do nothing`);

  // A file that was never checked out here is taken to be based on the first version, which is the careful guess.
  const base = sql`coalesce(f.taken_id, f.given_base_id, ${lastVersion(sql`o.id`, event.from.id)}, (select id from versions where object_id = o.id and number = 1))`;
  const columns = {
    name: "text",
    namespace: "text",
    type: "text",
    source: "text",
    source_path: "text",
    code_page: "text",
    loadable: "text",
    loadable_path: "text",
    taken_id: "int",
    given_base_id: "int",
    origin_form: "jsonb",
    named: "boolean",
    reason: "text",
  } as const;
  await executeByKeys(
    tx,
    sql`
    with based as materialized (
      select f.*, o.id as object_id, ${base} as base_id
      from ${table("f", files, columns)}
        join objects o on o.application_id = ${applicationId} and o.name = f.name and o.namespace = f.namespace
    ), matched as materialized (
      select e.*, case when e.base_id is not null then ${unchangedVersion} end as unchanged from based e
    )
    ${insertEntries}
    select ${event.id}, object_id, type, source, source_path, code_page, loadable, loadable_path,
      coalesce(unchanged, nextval('versions_id_seq')), unchanged is null, base_id,
      case when base_id is not null then ${heldVersion(sql`e.object_id`, targetOf(event).id)} end,
      taken_id is null, coalesce(named, false), reason, origin_form
    from matched e`,
  );
}

/** SQL that is true where a version has the files of the entry `e`. What was compiled from them does not count. */
export function hasSameFiles(v: SQL): SQL {
  return sql`(${v}.type, ${v}.source, ${v}.source_path) is not distinct from (e.type, e.source, e.source_path)
    and (${v}.compiled or (${v}.loadable, ${v}.loadable_path) is not distinct from (e.loadable, e.loadable_path))`;
}

/**
 * The latest version, or else the base, if it has the very files of the entry `e`, and whatever was merged into them.
 * This runs once for each entry, so it must be look-ups by key alone. Without `offset 0`, Postgres turns an `exists`
 * into a join, and may read the whole table for each entry to make that join.
 */
const unchangedVersion: SQL = sql`(
  select v.id from versions v
  where v.id = any(array[${heldVersion(sql`e.object_id`, CONTROL)}, e.base_id])
    and ${hasSameFiles(sql`v`)} and v.lineage @> ${mergedLineage(sql`e.object_id`, sql`e.source`)}
    and not exists (select from removed_versions where version_id = v.id offset 0)
    and exists (select from placements where version_id = v.id offset 0)
  order by v.number desc limit 1)`;

/** Takes in what other events have done since validation. The approved contents stay as they are. */
export async function refreshPlan(tx: Database, event: Event): Promise<void> {
  const held = heldVersion(sql`e.object_id`, targetOf(event).id);
  await tx.execute(
    sql`update plan_entries e set replaces_id = ${held} where event_id = ${event.id} and replaces_id is distinct from ${held}`,
  );

  // What was made only to be compiled keeps its loadable, whatever config.json says by now.
  const isFirstCompile = sql`${unchangedVersion} = e.base_id and (select loadable is null from versions where id = e.base_id)
    and exists (select from compilations c where c.event_id = e.event_id and c.object_id = e.object_id and c.loadable is not null offset 0)`;
  await tx.execute(sql`
    update plan_entries e set version_id = ${unchangedVersion}, creates = false
    where event_id = ${event.id} and creates and case when ${unchangedVersion} is null then false else (${isFirstCompile}) is not true end`);
}
