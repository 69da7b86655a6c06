import { eq } from "drizzle-orm";
import * as z from "zod";
import { archives } from "@/db/archive";
import type { Event } from "@/lib/estate/event-records/event";
import { Refusal } from "@/lib/text/refusal";
import type { Database } from "@/lib/platform/runtime/database";

/** "locking" waits for the application's runner, and "finalizing" has it. */
export const archiveState = z.enum([
  "unloaded",
  "verified",
  "locking",
  "finalizing",
  "finalized",
  "undone",
  "purged",
]);
export type ArchiveState = z.output<typeof archiveState>;

export type Archive = typeof archives.$inferSelect;

export async function archiveIfAny(db: Database, eventId: number): Promise<Archive | undefined> {
  return (await db.select().from(archives).where(eq(archives.eventId, eventId)))[0];
}

export async function findArchive(db: Database, event: Event): Promise<Archive> {
  const found = await archiveIfAny(db, event.id);
  if (found) return found;
  const why =
    event.to.type === "archive"
      ? `it is ${event.state}, and only its run writes one`
      : "it is no event from CONTROL to ARCHIVE";
  throw new Refusal("not-found", "no-archive", `${event.name} has no archive file: ${why}.`, "event");
}

export async function updateArchive(
  tx: Database,
  archive: Archive,
  changes: Partial<Archive>,
): Promise<void> {
  await tx.update(archives).set(changes).where(eq(archives.eventId, archive.eventId));
  Object.assign(archive, changes);
}
