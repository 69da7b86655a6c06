import { join } from "node:path";
import { sql } from "drizzle-orm";
import { realLocation } from "@/lib/platform/locations/choose-folder";
import { type Database, table } from "@/lib/platform/runtime/database";
import type { EntryOf } from "./backup-file";

/** Points every full path that the database holds at this data folder. */
export async function relocate(tx: Database, home: string, places: EntryOf<"place">[]): Promise<void> {
  const real = await realLocation(home);
  const moved = table(
    "m",
    places.map(({ was, path }) => ({ was, now: join(real, path) })),
    { was: "text", now: "text" },
  );
  await tx.execute(sql`update links set location = location || jsonb_build_object('path', m.now) from ${moved}
    where location ->> 'kind' = 'folder' and location ->> 'path' = m.was`);
  await tx.execute(sql`update archives set file = m.now from ${moved} where file = m.was`);
  await tx.execute(sql`update sent_files set file = m.now from ${moved} where file = m.was`);
  // A copy of a repository is fetched again when it is first needed.
  await tx.execute(sql`update links
    set location = location || jsonb_build_object('mirror', ${join(home, "git")} || substring(location ->> 'mirror' from '/[^/]*$'))
    where location ->> 'kind' = 'git'`);
  await tx.execute(
    sql`update links set location = location || jsonb_build_object('home', ${home}::text) where location ->> 'kind' = 'zos'`,
  );
}
