import { sql } from "drizzle-orm";
import type { Event } from "@/lib/estate/event-records/event";
import { type Database, rows } from "@/lib/platform/runtime/database";
import type { Finding } from "@/lib/platform/vocabulary/finding";
import { isWorkspace } from "@/lib/platform/vocabulary/status-types";
import { raise } from "@/lib/text/findings";

/** Objects that go to or come from a workspace while someone else has them out for maintenance. */
export async function findCheckedOut(db: Database, event: Event): Promise<Finding[]> {
  if (!isWorkspace(event.from.type) && !isWorkspace(event.to.type)) return [];
  const out = await rows<{
    objectId: number;
    name: string;
    version: number;
    user: string;
    status: string;
    request: string | null;
  }>(
    db,
    sql`select o.id as "objectId", o.name, l.out_version as version, l.out_by as user, s.name as status, r.name as request
        from change_logs l
          join plan_entries e on e.event_id = ${event.id} and e.object_id = l.object_id
          join objects o on o.id = l.object_id join statuses s on s.id = l.status_id left join requests r on r.id = l.request_id
        where l.state = 'open' and l.out_by <> ${event.addedBy}`,
  );
  return out.map(({ objectId, name, version, user, status, request }) => ({
    ...raise("checked-out"),
    objectId,
    message: `${user} has version ${version} of ${name} checked out to ${status}${request ? ` under ${request}` : ""}. Agree with them who goes first: the later change will have to be merged.`,
  }));
}
