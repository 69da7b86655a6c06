import { eq, sql } from "drizzle-orm";
import { settings } from "@/db/xref";
import { requireRevision } from "@/lib/platform/vocabulary/fields";
import type { ChangeContext } from "@/lib/kernel/operations/operation";
import type { Database } from "./database";

/** One that was never set has revision 0. */
export interface Setting {
  value: string[];
  revision: number;
  modifiedBy?: string;
}

export async function readSetting(db: Database, name: string): Promise<Setting> {
  const [row] = await db.select().from(settings).where(eq(settings.name, name));
  return row ?? { value: [], revision: 0 };
}

/** `shownAs` starts the message of a conflict. */
export async function changeSetting(
  { tx, user }: ChangeContext,
  { name, shownAs, revision }: { name: string; shownAs: string; revision?: number },
  change: (before: Setting) => string[],
): Promise<Setting> {
  // There may be no row to lock.
  await tx.execute(sql`lock table settings in share row exclusive mode`);
  const before = await readSetting(tx, name);
  requireRevision(shownAs, before, revision);
  const row = { value: change(before), revision: before.revision + 1, modifiedBy: user.name };
  await tx
    .insert(settings)
    .values({ name, ...row })
    .onConflictDoUpdate({ target: settings.name, set: row });
  return row;
}
