import { sql } from "drizzle-orm";
import { type Event, report } from "@/lib/estate/event-records/event";
import { objectKey } from "@/lib/estate/objects/object-contents";
import { placementState } from "@/lib/estate/placements/placement-state";
import { heldVersion } from "@/lib/estate/placements/placements";
import { delivers, readsLocation } from "@/lib/estate/routes/route-kinds";
import { type Database, rows, table } from "@/lib/platform/runtime/database";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { CONTROL } from "@/lib/platform/vocabulary/status-types";
import type { ListEntry } from "@/lib/text/formats/object-list";
import { listSome } from "@/lib/text/refusal";

/**
 * An expansion must not bring back what somebody removed. Of `entries`, this leaves out those that the destination does
 * not hold and whose files were deleted from the origin, and the users that were retired from the destination.
 * An entry of an event that takes files has a version only where there is no file.
 */
export async function withoutRemoved(
  tx: Database,
  event: Event,
  entries: ListEntry[],
  isUser: (entry: ListEntry) => boolean,
): Promise<ListEntry[]> {
  if (!delivers(event)) return entries;
  const asked = entries.map((entry) => ({
    name: entry.name,
    type: entry.type,
    namespace: objectType(entry.type).namespace,
    is_user: isUser(entry),
    lacks_file: readsLocation(event) && entry.version !== undefined,
  }));
  const columns = {
    name: "text",
    type: "text",
    namespace: "text",
    is_user: "boolean",
    lacks_file: "boolean",
  } as const;
  const wasRetired = sql`(select ${placementState} from (
    select * from placements where object_id = o.id and status_id = ${event.to.id} order by id + 0 desc limit 1) p) = 'removed'`;
  const wasDeleted = sql`(${heldVersion(sql`o.id`, event.from.id)} is not null or ${heldVersion(sql`o.id`, CONTROL)} is null)`;
  const removed = await rows<{ name: string; type: string }>(
    tx,
    sql`select a.name, a.type from ${table("a", asked, columns)},
          lateral (select id from objects where application_id = ${event.applicationId} and name = a.name and namespace = a.namespace offset 0) o
        where ${heldVersion(sql`o.id`, event.to.id)} is null and ((a.lacks_file and ${wasDeleted}) or (a.is_user and ${wasRetired}))
        order by a.name`,
  );
  if (removed.length === 0) return entries;
  const names = listSome(
    removed.map(({ name }) => name),
    50,
  );
  await report(
    tx,
    event,
    "warning",
    `Left out of the expansion as deleted in ${event.from.name} or retired from ${event.to.name}: ${names}. List an object to bring it back.`,
  );
  const keys = new Set(removed.map(objectKey));
  return entries.filter((entry) => !keys.has(objectKey(entry)));
}
