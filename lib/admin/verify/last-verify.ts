import { desc, lt } from "drizzle-orm";
import { verifyRuns } from "@/db/administration";
import type { ReadContext } from "@/lib/kernel/operations/operation";
import { type Database, only } from "@/lib/platform/runtime/database";
import { log } from "@/lib/platform/runtime/log";

/** It writes no audit record, which would move the head of the chain that has just been checked. */
export async function noteVerify({ apart, user }: ReadContext, faults: number): Promise<void> {
  try {
    const { id } = only(await apart.insert(verifyRuns).values({ username: user.name, faults }).returning());
    await apart.delete(verifyRuns).where(lt(verifyRuns.id, id));
  } catch (error) {
    // A database that can only be read can still be verified.
    log("The outcome of verify could not be noted", error);
  }
}

export async function lastVerify(db: Database): Promise<typeof verifyRuns.$inferSelect | null> {
  return (await db.select().from(verifyRuns).orderBy(desc(verifyRuns.id)).limit(1))[0] ?? null;
}
