import { sql } from "drizzle-orm";
import { type Build, loadSubordinates } from "@/lib/analysis/builds/build";
import { duplicatesWanted } from "@/lib/release/event-exits/plan-exits";
import type { Config } from "@/lib/platform/runtime/config";
import { array, type Database, rows } from "@/lib/platform/runtime/database";
import type { Event } from "@/lib/estate/event-records/event";
import type { Planned } from "./planned-objects";

/**
 * Unchanged files still make a new version if they would now be built differently: with other subordinates,
 * or by a compile command that has never seen them. Answers whether any entry was changed to that.
 */
export async function planRebuilds(
  tx: Database,
  config: Config,
  event: Event,
  planned: readonly Planned[],
  builds: readonly Build[],
): Promise<boolean> {
  const reused = planned.filter(({ creates, source }) => !creates && source);
  if (reused.length === 0) return false;
  const ids = reused.map(({ versionId }) => versionId);
  const stored = await loadSubordinates(tx, ids);
  const fresh = new Map(builds.map((build) => [build.versionId, build.subordinates]));
  const withLoadable = await rows<{ id: number }>(
    tx,
    sql`select id from versions where id = any(${array(ids, "int")}) and loadable is not null`,
  );
  const built = new Set(withLoadable.map(({ id }) => id));

  const rebuilt = await duplicatesWanted(tx, event, reused);
  const differs = ({ versionId, type }: Planned): boolean => {
    const subordinates = fresh.get(versionId) ?? [];
    const { catalog } = event.options;
    const wasNeverCompiled =
      catalog !== "never" && config.compile[type] !== undefined && !built.has(versionId);
    return (
      catalog === "always" ||
      wasNeverCompiled ||
      subordinates.join() !== (stored.get(versionId)?.join() ?? "") ||
      subordinates.some((id) => rebuilt.has(id))
    );
  };
  // A data area that is rebuilt gets a new version, and so changes what its own users are built with.
  for (let before = -1; before !== rebuilt.size;) {
    before = rebuilt.size;
    for (const entry of reused)
      if (!rebuilt.has(entry.versionId) && differs(entry)) rebuilt.add(entry.versionId);
  }
  if (rebuilt.size === 0) return false;
  await tx.execute(sql`
    update plan_entries set creates = true, base_id = version_id, version_id = nextval('versions_id_seq')
    where event_id = ${event.id} and version_id = any(${array([...rebuilt], "int")})`);
  return true;
}
