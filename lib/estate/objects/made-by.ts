import { type SQL, sql } from "drizzle-orm";
import { isoTime } from "@/lib/platform/runtime/database";

/** Selects who made the version `v`, from a left join of its event `e`. For someone who may read no events, that is empty. */
export const madeBy: SQL = sql`coalesce(e.name, '') as event, coalesce(e.description, '') as description, coalesce(e.added_by, '') as "addedBy",
  ${isoTime(sql`coalesce(e.started_at, (select min(opened_at) from placements where version_id = v.id))`)} as "addedAt"`;
