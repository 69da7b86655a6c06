import { sql } from "drizzle-orm";
import type { Event } from "@/lib/estate/event-records/event";
import type { NamedContents } from "@/lib/estate/objects/object-contents";
import { type Database, only, rows } from "@/lib/platform/runtime/database";
import { CONTROL } from "@/lib/platform/vocabulary/status-types";

// In a large event from a workspace, most files are as they were checked out. One pass over the workspace's placements
// finds those, which saves a dozen look-ups for each: they are stored and scanned, and their version is known.

/** The id of the version that has just these files, where that is beyond doubt. */
export type HeldFiles = (object: NamedContents) => number | undefined;

export const noHeldFiles: HeldFiles = () => undefined;

/** Neither a name nor a path holds these characters. */
const [BETWEEN_FIELDS, BETWEEN_ROWS] = ["\u001f", "\u001e"];

/** Knows the versions that both the origin and CONTROL hold, unless something was merged into the object's file. */
export async function loadHeldFiles(db: Database, event: Event): Promise<HeldFiles> {
  const fields = sql`array[o.name, v.type, v.source, v.source_path, v.code_page, v.loadable, v.loadable_path]`;
  const { held } = only(
    await rows<{ held: string | null }>(
      db,
      sql`select string_agg(v.id || ${BETWEEN_ROWS} || array_to_string(${fields}, ${BETWEEN_FIELDS}, ''), ${BETWEEN_ROWS}) as held
          from objects o
            join placements p on p.object_id = o.id and p.status_id = ${event.from.id} and p.closed_at is null and p.form is null
            join placements c on c.object_id = o.id and c.status_id = ${CONTROL} and c.closed_at is null and c.version_id = p.version_id
            join versions v on v.id = p.version_id
          where o.application_id = ${event.applicationId}
            and not exists (select from merges where object_id = o.id)
            and not exists (select from removed_versions where version_id = v.id)`,
    ),
  );
  const parts = held?.split(BETWEEN_ROWS) ?? [];
  const ids = new Map<string | undefined, number>();
  for (let at = 0; at < parts.length; at += 2) ids.set(parts[at + 1], Number(parts[at]));
  return ({ name, type, source, sourcePath, codePage, loadable, loadablePath }) =>
    ids.get([name, type, source, sourcePath, codePage, loadable, loadablePath].join(BETWEEN_FIELDS));
}
