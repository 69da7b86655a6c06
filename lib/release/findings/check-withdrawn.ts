import type { Event } from "@/lib/estate/event-records/event";
import type { Database } from "@/lib/platform/runtime/database";
import type { Finding } from "@/lib/platform/vocabulary/finding";
import { findBackedOutVersions } from "./backed-out-version";
import { findUndoneVersions } from "./undone-version";

/** The versions that somebody took back: an error where that stops the event, and else a warning. */
export async function checkWithdrawn(db: Database, event: Event): Promise<Finding[]> {
  const errors = await findUndoneVersions(db, event);
  const stopped = new Set(errors.map(({ objectId }) => objectId));
  return [
    ...errors,
    ...(await findBackedOutVersions(db, event)).filter(({ objectId }) => !stopped.has(objectId)),
  ];
}
