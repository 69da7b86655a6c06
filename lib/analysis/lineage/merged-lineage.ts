import { type SQL, sql } from "drizzle-orm";
import type { Database } from "@/lib/platform/runtime/database";

// A merge vouches for the very bytes that it wrote. A file that another program has changed since may have been saved
// from a copy that never had the merged lines, so it must be merged again.

/** SQL for the numbers of the versions that were merged into this source of an object. */
export function mergedLineage(objectId: SQL, source: SQL): SQL {
  return sql`coalesce((select lineage from merges m where m.object_id = ${objectId} and m.source = ${source}
    and not exists (select from placements where object_id = m.object_id and status_id = m.status_id and id > m.placement_id offset 0)), '{}')`;
}

/** `merged` is a query of object_id and lineage. */
export async function recordMerge(
  tx: Database,
  statusId: number,
  source: string,
  merged: SQL,
): Promise<void> {
  await tx.execute(sql`
    insert into merges (object_id, source, lineage, status_id, placement_id)
    select w.object_id, ${source}, w.lineage, ${statusId},
      coalesce((select max(id) from placements where object_id = w.object_id and status_id = ${statusId}), 0)
    from (${merged}) w where not isempty(w.lineage)
    on conflict (object_id, source) do update
      set (lineage, status_id, placement_id) = (excluded.lineage, excluded.status_id, excluded.placement_id)`);
}
