import { type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { heldVersion } from "@/lib/estate/placements/placements";
import { type Database, rows } from "@/lib/platform/runtime/database";

export const staleObject = z.object({
  name: z.string(),
  type: z.string(),
  version: z.number(),
  /** The version of each that it was built with, and the one that the status holds. */
  subordinates: z.array(z.object({ name: z.string(), bound: z.number(), held: z.number() })),
});

/** Those of `versions`, a query of version_id, that were built with another subordinate than the status holds. */
export function findStaleObjects(
  db: Database,
  versions: SQL,
  statusId: number,
): Promise<z.output<typeof staleObject>[]> {
  return rows(
    db,
    sql`with uses as materialized (
          select b.version_id, unnest(b.subordinates) as subordinate from (${versions}) v join builds b on b.version_id = v.version_id
        ), bound as materialized (
          select v.id, v.object_id, v.number, ${heldVersion(sql`v.object_id`, statusId)} as held_id
          from (select distinct subordinate from uses) used join versions v on v.id = used.subordinate
        )
        select o.name, v.type, v.number as version,
          json_agg(json_build_object('name', s.name, 'bound', b.number, 'held', held.number) order by s.name) as subordinates
        from bound b join objects s on s.id = b.object_id join versions held on held.id = b.held_id
          join uses u on u.subordinate = b.id join versions v on v.id = u.version_id join objects o on o.id = v.object_id
        where b.held_id <> b.id
        group by o.id, v.id order by o.name, v.type`,
  );
}
