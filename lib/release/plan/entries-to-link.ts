import { type SQL, sql } from "drizzle-orm";
import type { Event } from "@/lib/estate/event-records/event";
import { heldVersion } from "@/lib/estate/placements/placements";
import { isExitOn } from "@/lib/platform/exit-runner/exit-scope";
import type { Config } from "@/lib/platform/runtime/config";
import { array, type Database, rows } from "@/lib/platform/runtime/database";
import { CONTROL } from "@/lib/platform/vocabulary/status-types";
import { SCANNER_VERSION } from "@/lib/text/languages/scanner";

/**
 * For an event that takes files: SQL that is true for the entries `e` that must be linked to learn how they are built.
 * The others are unchanged versions, each of whose subordinates is still what its name stands for in the same application.
 * They would be bound just as they were, so their stored builds hold.
 */
export async function entriesToLink(db: Database, config: Config, event: Event): Promise<SQL> {
  if (event.options.catalog === "always" || isExitOn("duplicateObject")) return sql`true`;
  const compiled = event.options.catalog === "never" ? [] : Object.keys(config.compile);
  const planned = sql`(select version_id from plan_entries where event_id = ${event.id} and object_id = s.object_id)`;
  // A subordinate that is not simply asked for by its name, but in a library, in a language or as an entry point.
  const isRoundabout = sql`array_to_string(b.needs, e'\n') ~ '(?n)^c([^0]|\\S* \\S|.*&)'`;
  const doubtful = await rows<{ id: number }>(
    db,
    sql`with reused as materialized (
          select e.version_id as id, b.subordinates,
            b.scanner_version is distinct from ${SCANNER_VERSION} or cardinality(b.unbound) > 0 or ${isRoundabout}
              or (e.type = any(${array(compiled, "text")}) and (select loadable is null from versions where id = e.version_id)) as is_doubtful
          from plan_entries e left join builds b on b.version_id = e.version_id where e.event_id = ${event.id} and not e.creates
        ), uses as materialized (select id, unnest(subordinates) as subordinate from reused),
        outdated as materialized (
          select s.id from (select distinct subordinate from uses) used,
            lateral (select id, object_id from versions where id = used.subordinate offset 0) s,
            lateral (select application_id, name from objects where id = s.object_id offset 0) o
          where o.application_id <> ${event.applicationId} or s.id is distinct from coalesce(${planned}, ${heldVersion(sql`s.object_id`, CONTROL)})
            or exists (select from objects where application_id = o.application_id and name = o.name and id <> s.object_id offset 0)
        )
        select id from reused where is_doubtful union select id from uses where subordinate in (select id from outdated)`,
  );
  return sql`(e.creates or e.version_id = any(${array(
    doubtful.map(({ id }) => id),
    "int",
  )}))`;
}
