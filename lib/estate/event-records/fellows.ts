import { and, eq, inArray, isNotNull, ne, type SQL } from "drizzle-orm";
import { events } from "@/db/events";
import { type Event, loadEvents } from "./event";
import { preparing } from "@/lib/platform/vocabulary/event-states";
import type { Database } from "@/lib/platform/runtime/database";

function isFellow(event: Event): SQL | undefined {
  return and(
    eq(events.groupId, event.groupId as number),
    ne(events.id, event.id),
    isNotNull(events.planHash),
    inArray(events.state, [...preparing, "submitted"]),
  );
}

const goesWithGroup = ({ group }: Event): boolean =>
  ["open", "scheduled", "running"].includes(group?.state ?? "");

/** The other members of the event's group that have a plan and have yet to run. A check takes them as done. */
export async function fellowsOf(db: Database, event: Event): Promise<Event[]> {
  return goesWithGroup(event) ? loadEvents(db, isFellow(event)) : [];
}

export function goesBefore(fellow: Event, event: Event): boolean {
  return Number(fellow.groupPosition) < Number(event.groupPosition);
}
