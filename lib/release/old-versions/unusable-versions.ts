import { sql } from "drizzle-orm";
import type { Build } from "@/lib/analysis/builds/build";
import type { Event } from "@/lib/estate/event-records/event";
import { describeRemoved, findRemoved } from "@/lib/platform/contents/removed";
import { array, type Database, only, rows, table } from "@/lib/platform/runtime/database";
import type { Finding } from "@/lib/platform/vocabulary/finding";
import { raise } from "@/lib/text/findings";

async function anyUnusable(db: Database): Promise<boolean> {
  const query = sql`select exists (select from removed_versions) or exists (select from deactivated_versions) as any`;
  return only(await rows<{ any: boolean }>(db, query)).any;
}

/** Versions that the event would move, and that are archived, purged or deactivated, or were built with one that is gone. */
export async function findUnusableVersions(db: Database, event: Event): Promise<Finding[]> {
  if (!(await anyUnusable(db))) return [];
  const moving = sql`(select * from plan_entries where event_id = ${event.id} and version_id is distinct from replaces_id)`;
  const uses = await rows<Use>(
    db,
    sql`select u.* from (
          select object_id as "objectId", version_id as id, false as bound from ${moving} e
          union all select object_id, unnest(b.subordinates), true from ${moving} e join builds b using (version_id)) u
        where id in (select version_id from removed_versions) or (not bound and id in (select version_id from deactivated_versions))`,
  );
  return describeUses(db, uses);
}

/** Deactivated versions that a new version would be built with. */
export async function findDeactivatedSubordinates(
  db: Database,
  event: Event,
  builds: readonly Build[],
): Promise<Finding[]> {
  if (!(await anyUnusable(db))) return [];
  const pairs = builds.flatMap(({ versionId, subordinates }) =>
    subordinates.map((id) => ({ versionId, id })),
  );
  const uses = await rows<Use>(
    db,
    sql`select e.object_id as "objectId", b.id, true as bound from ${table("b", pairs, { versionId: "int", id: "int" })}
        join plan_entries e on e.event_id = ${event.id} and e.version_id = b."versionId" and e.creates
        where b.id in (select version_id from deactivated_versions)`,
  );
  return describeUses(db, uses);
}

interface Use {
  objectId: number;
  id: number;
  /** The version is a subordinate of the object, and not the object itself. */
  bound: boolean;
}

async function describeUses(db: Database, uses: readonly Use[]): Promise<Finding[]> {
  if (uses.length === 0) return [];
  const ids = sql`(select unnest(${array([...new Set(uses.map(({ id }) => id))], "int")}))`;
  const removed = new Map(
    (await findRemoved(db, sql`v.id in ${ids}`)).map((version) => [version.id, version]),
  );
  const deactivated = await rows<{ id: number; text: string }>(
    db,
    sql`select v.id, format('Version %s of %s was deactivated by %s%s. Use another version, or have an administrator reactivate it.',
          v.number, o.name, d.username, ' (' || nullif(d.reason, '') || ')') as text
        from deactivated_versions d join versions v on v.id = d.version_id join objects o on o.id = v.object_id
        where v.id in ${ids}`,
  );
  const texts = new Map(deactivated.map(({ id, text }) => [id, text]));
  return uses.map(({ objectId, id, bound }) => {
    const gone = removed.get(id);
    return {
      // What was built with a purged version can still run, and nothing could clear an error.
      ...(gone?.state === "purged"
        ? raise("purged-version", bound)
        : raise(gone ? "archived-version" : "deactivated-version")),
      objectId,
      message: `${bound ? "It is built with a version that is out of use. " : ""}${gone ? describeRemoved(gone) : texts.get(id)}`,
    };
  });
}
