import { sql } from "drizzle-orm";
import { type Database, rows } from "@/lib/platform/runtime/database";
import type { Finding } from "@/lib/platform/vocabulary/finding";
import { raise } from "@/lib/text/findings";
import type { StatusChange } from "./status-change";

/** An object leaves CONTROL last. */
export async function findStillPlaced(
  db: Database,
  { status, entries, isUndo }: StatusChange,
): Promise<Finding[]> {
  if (status.type !== "control") return [];
  const placed = await rows<{ objectId: number; name: string; statuses: string }>(
    db,
    sql`select o.id as "objectId", o.name, string_agg(s.name, ' and ' order by s.name) as statuses
        from (${entries}) e
          join objects o on o.id = e.object_id
          join placements p on p.object_id = e.object_id and p.closed_at is null
          join statuses s on s.id = p.status_id and s.type in ('test', 'production')
        where e.version_id is null group by o.id`,
  );
  return placed.map(({ objectId, name, statuses }) => ({
    ...raise("still-placed"),
    objectId,
    message: `${name} is still in ${statuses}. Retire it there before ${isUndo ? "the undo takes it out of" : "you retire it from"} CONTROL.`,
  }));
}
