import { sql } from "drizzle-orm";
import type { Route } from "@/lib/estate/applications/find";
import { auditOf, type Event, updateEvent } from "@/lib/estate/event-records/event";
import { nextTaskOrder } from "@/lib/estate/event-records/request-task";
import { importChecksum } from "@/lib/estate/objects/made-by";
import type { ObjectContents } from "@/lib/estate/objects/object-contents";
import { heldVersion } from "@/lib/estate/placements/placements";
import { targetOf } from "@/lib/estate/routes/route-kinds";
import type { ChangeContext } from "@/lib/kernel/operations/operation";
import {
  batchesOf,
  type Database,
  executeByKeys,
  noteManyRows,
  only,
  rows,
  table,
} from "@/lib/platform/runtime/database";
import { defaultOptions } from "@/lib/platform/vocabulary/event-options";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { isWorkspace } from "@/lib/platform/vocabulary/status-types";
import { createEvent } from "@/lib/release/events/create-event";
import { hashPlan } from "@/lib/release/plan/plan-hash";
import { planTranslations } from "@/lib/release/plan/plan-translations";
import { groupBy } from "@/lib/text/formats/group-by";
import { HIGHEST_VERSION, type ListEntry } from "@/lib/text/formats/object-list";
import { Refusal } from "@/lib/text/refusal";
import type { Provenance } from "./pedigree";

// An import knows its versions and their descent before it stores any, so it writes them itself. Its events need no lock
// and no queue: they commit with the rest of the import, or not at all.

export interface NewVersion extends ObjectContents {
  id: number;
  objectId: number;
  name: string;
  number: number;
  lineage: Numbers;
  eventId: number;
  provenance?: Provenance;
}

/** A set of version numbers, as ranges that include their first number and not their last. */
export type Numbers = [number, number][];

export function lineageOf(number: number, parents: readonly Numbers[]): Numbers {
  if (parents.length === 0) return [[number, number + 1]];
  const joined: Numbers = [];
  for (const [from, to] of [...parents.flat(), [number, number + 1] as const].sort(([a], [b]) => a - b)) {
    const last = joined.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else joined.push([from, to]);
  }
  return joined;
}

export function addRecord(
  { tx, audit, user }: ChangeContext,
  route: Route,
  description: string,
  list: ListEntry[] = [{ name: "*", type: "*" }],
): Promise<Event> {
  return createEvent(tx, audit, user.name, route, {
    name: undefined,
    description,
    list,
    options: defaultOptions,
  });
}

/** Answers their ids by `objectKey`. None of them may exist yet. */
export async function addObjects(
  tx: Database,
  applicationId: number,
  objects: readonly { name: string; type: string }[],
): Promise<Map<string, number>> {
  const named = objects.map(({ name, type }) => ({ name, namespace: objectType(type).namespace }));
  const { all } = only(
    await rows<{ all: [string, number][] | null }>(
      tx,
      sql`with added as (
            insert into objects (application_id, name, namespace)
            select ${applicationId}, name, namespace from ${table("f", named, { name: "text", namespace: "text" })} order by name, namespace
            returning id, namespace || ' ' || name as key)
          select json_agg(json_build_array(key, id)) as all from added`,
    ),
  );
  return new Map(all);
}

export async function nextVersionIds(tx: Database, count: number): Promise<number[]> {
  const query = sql`select coalesce(json_agg(nextval('versions_id_seq')), '[]') as ids from generate_series(1, ${count}::int)`;
  return only(await rows<{ ids: number[] }>(tx, query)).ids;
}

export async function addVersions(
  { tx, audit }: ChangeContext,
  application: string,
  versions: readonly NewVersion[],
): Promise<void> {
  const tooMany = versions.find(({ number }) => number > HIGHEST_VERSION);
  if (tooMany)
    throw new Refusal(
      "invalid",
      "version-numbers-used-up",
      `${tooMany.name} would have more than ${HIGHEST_VERSION} versions, which is the most that an object can have. Leave it out, or import without its history.`,
    );
  for (const batch of batchesOf(versions)) await insertVersions(tx, batch);

  const imported = versions.filter(({ provenance }) => provenance);
  for (const [eventId, { length }] of groupBy(imported, (version) => version.eventId)) {
    const { event, checksum } = only(
      await rows<{ event: string; checksum: string }>(
        tx,
        sql`select name as event, ${importChecksum(eventId)} as checksum from events where id = ${eventId}`,
      ),
    );
    audit({
      action: "import.versions-taken",
      subject: event,
      application,
      details: { versions: length, checksum },
    });
  }
}

async function insertVersions(tx: Database, versions: readonly NewVersion[]): Promise<void> {
  const flat = versions.map(
    ({
      id,
      objectId,
      number,
      type,
      source,
      sourcePath,
      codePage,
      loadable,
      loadablePath,
      eventId,
      lineage,
    }) => ({
      ...{ id, objectId, number, type, source, sourcePath, codePage, eventId },
      ...(loadable && { loadable, loadablePath }),
      lineage: `{${lineage.map(([from, to]) => `[${from},${to})`).join()}}`,
    }),
  );
  const [int, text] = ["int", "text"] as const;
  const columns = {
    id: int,
    objectId: int,
    number: int,
    type: text,
    source: text,
    sourcePath: text,
    codePage: text,
    loadable: text,
    loadablePath: text,
    eventId: int,
    lineage: text,
  };
  await executeByKeys(
    tx,
    sql`insert into versions (id, object_id, number, type, source, source_path, code_page, loadable, loadable_path, edit_number, lineage, event_id)
        select id, "objectId", number, type, source, "sourcePath", "codePage", loadable, "loadablePath", number, lineage::int4multirange, "eventId"
        from ${table("v", flat, columns)}`,
  );

  const imported = versions.flatMap(({ id, objectId, eventId, provenance }) =>
    provenance ? { ...provenance, id, objectId, eventId } : [],
  );
  if (imported.length === 0) return;
  await tx.execute(sql`
    insert into imported_versions (version_id, object_id, kind, reference, author, made_at, message, former_path)
    select id, "objectId", kind, reference, author, "madeAt"::timestamptz, message, "formerPath"
    from ${table("i", imported, { id: int, objectId: int, kind: text, reference: text, author: text, madeAt: text, message: text, formerPath: text })}`);
}

/** Gives the event these versions as its plan, and starts it. It `creates` those that name it as their maker. */
export async function planRecord(
  { tx, user, audit }: ChangeContext,
  event: Event,
  entries: readonly { id: number; baseId?: number | null; reason?: string }[],
  changes: Parameters<typeof updateEvent>[2] = {},
): Promise<void> {
  const replaces = entries.some(({ baseId }) => baseId !== undefined)
    ? heldVersion(sql`v.object_id`, targetOf(event).id)
    : sql`null`;
  await tx.execute(sql`
    insert into plan_entries (event_id, object_id, type, source, source_path, code_page, loadable, loadable_path, version_id, creates, base_id, replaces_id, in_origin, named, reason)
    select ${event.id}, v.object_id, v.type, v.source, v.source_path, v.code_page, v.loadable, v.loadable_path, v.id, v.event_id = ${event.id},
      e."baseId", ${replaces}, true, ${event.from.type === "control"}, coalesce(e.reason, 'imported')
    from ${table("e", entries, { id: "int", baseId: "int", reason: "text" })} join versions v on v.id = e.id`);
  await noteManyRows(tx, entries.length, "plan");
  if (isWorkspace(event.to.type)) await planTranslations(tx, event);
  const planHash = await hashPlan(tx, event);
  const now = new Date();
  await updateEvent(tx, event, {
    ...{ planHash, objectCount: entries.length, validatedAt: now, startedAt: now },
    ...{ submittedBy: user.name, runOrder: await nextTaskOrder(tx), ...changes },
  });
  audit(auditOf(event, "validated", { planHash, objects: entries.length }));
}
