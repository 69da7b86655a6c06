import { sql } from "drizzle-orm";
import * as z from "zod";
import type { Link } from "@/lib/estate/applications/find";
import { isLibraryDirectory, systemFilePath } from "@/lib/platform/locations/layout";
import { hashFiles } from "@/lib/platform/locations/location";
import { openLocation } from "@/lib/platform/locations/open-location";
import type { Database } from "@/lib/platform/runtime/database";
import { filesOf } from "@/lib/estate/placements/placements";

export const driftedFile = z.object({
  path: z.string(),
  kind: z.enum(["changed", "missing", "unexpected"]),
  /** Null for a file that is no object's. */
  object: z.object({ name: z.string(), type: z.string() }).nullable(),
});

/** Compares a test or production location with what Paceline put there, byte for byte. */
export async function findDrift(
  db: Database,
  link: Link,
): Promise<{ files: number; drift: z.output<typeof driftedFile>[] }> {
  const location = openLocation(link.location);
  const placed = await filesOf(
    db,
    sql`select p.* from objects o join placements p on p.object_id = o.id and p.status_id = ${link.statusId} and p.closed_at is null
        where o.application_id = ${link.applicationId}`,
  );
  const { paths, skipped } = await location.list();
  const present = new Set([...paths, ...skipped.map(({ path }) => path)]);
  const found = await hashFiles(
    location,
    placed.map(({ path }) => path).filter((path) => present.has(path)),
  );

  const drift: z.output<typeof driftedFile>[] = [];
  for (const { path, content, name, type } of placed) {
    if (found.get(path) !== content)
      drift.push({ path, kind: found.has(path) ? "changed" : "missing", object: { name, type } });
    present.delete(path);
  }
  // The link's command may catalog what was sent as a source alone.
  if (link.command && link.layout === "system-file")
    for (const { type, path } of placed) present.delete(systemFilePath(type, "loadable", path));
  for (const path of present)
    if (!isLibraryDirectory(path)) drift.push({ path, kind: "unexpected", object: null });
  return { files: placed.length, drift: drift.sort((a, b) => (a.path < b.path ? -1 : 1)) };
}
