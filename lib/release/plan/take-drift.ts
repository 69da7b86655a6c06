import { sql } from "drizzle-orm";
import { groupBy } from "@/lib/text/formats/group-by";
import { hashFiles, NOT_A_FILE } from "@/lib/platform/locations/location";
import { openLocation } from "@/lib/platform/locations/open-location";
import { filesOf } from "@/lib/estate/placements/placements";
import { storeFiles } from "@/lib/estate/objects/workspace";
import { findDeployedLink } from "@/lib/estate/applications/deployed-link";
import { type Database, rows, table } from "@/lib/platform/runtime/database";
import { type StoredDdm, translateBack } from "@/lib/estate/translations/translate-back";
import { placedOfPlan } from "./destination-files";
import type { Event } from "@/lib/estate/event-records/event";

/** Has the plan deliver the drifted files in place of their versions' own. The versions stay what the files are based on. */
export async function takeDrift(tx: Database, event: Event, status: string): Promise<void> {
  const { link } = await findDeployedLink(tx, { application: event.application.name, status });
  const location = openLocation(link.location);
  const placed = await filesOf(
    tx,
    sql`${placedOfPlan(event, link.statusId)} and p.version_id = e.version_id`,
  );
  const found = await hashFiles(
    location,
    placed.map(({ path }) => path),
  );
  const changed = placed.flatMap(({ objectId, path, content }) => {
    const hash = found.get(path);
    return hash && hash !== content && hash !== NOT_A_FILE ? { objectId, path, was: content, hash } : [];
  });
  await storeFiles(tx, location, changed);
  // A DDM that was translated on its way there is taken with its version's numbers.
  const translated = await rows<StoredDdm & { objectId: number; delivered: string }>(
    tx,
    sql`select p.object_id as "objectId", p.form ->> 'source' as delivered, v.source, v.code_page as "codePage"
        from (${placedOfPlan(event, link.statusId)}) p join versions v on v.id = p.version_id where p.form ->> 'source' is not null`,
  );
  const byObject = groupBy(changed, ({ objectId }) => objectId);
  const edits = translated.flatMap(({ objectId, delivered, ...version }) => {
    const file = byObject.get(objectId)?.find(({ was }) => was === delivered);
    return file ? { file, delivered, version, edited: { ...version, source: file.hash } } : [];
  });
  const hashes = await translateBack(tx, edits);
  for (const [at, { file, version }] of edits.entries())
    Object.assign(file, { was: version.source, hash: hashes[at] });
  for (const part of [sql`source`, sql`loadable`]) {
    await tx.execute(sql`
      update plan_entries e set ${part} = f.hash, reason = ${`drifted in ${status}`}
      from ${table("f", changed, { objectId: "int", was: "text", hash: "text" })}
      where e.event_id = ${event.id} and e.object_id = f."objectId" and e.${part} = f.was`);
  }
}
