import { sql } from "drizzle-orm";
import type { Link } from "@/lib/estate/applications/find";
import { lockKinds } from "@/lib/platform/runtime/advisory-locks";
import type { Database } from "@/lib/platform/runtime/database";

/** A run in progress would look like drift, so this waits for it. Rolling back to the savepoint frees the lock. */
export async function betweenRuns<Result>(
  tx: Database,
  link: Link,
  work: () => Promise<Result>,
): Promise<Result> {
  await tx.execute(sql`savepoint between_runs`);
  try {
    await tx.execute(sql`select pg_advisory_xact_lock_shared(${lockKinds.runner}, ${link.applicationId})`);
    return await work();
  } finally {
    await tx.execute(sql`rollback to savepoint between_runs`);
  }
}
