import { saves } from "@/db/saves";
import type { Link } from "@/lib/estate/applications/find";
import type { Database } from "@/lib/platform/runtime/database";

/** Notes who changed a file, so that they cannot approve the version that comes of it. */
export async function recordSave(
  tx: Database,
  { applicationId, statusId }: Link,
  { name, type }: { name: string; type: string },
  username: string,
): Promise<void> {
  await tx.insert(saves).values({ applicationId, statusId, name, type, username, at: new Date() });
}
