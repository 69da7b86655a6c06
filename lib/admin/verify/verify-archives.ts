import { existsSync } from "node:fs";
import { sql } from "drizzle-orm";
import type { Archive } from "@/lib/release/old-versions/archive";
import { readArchiveFile } from "@/lib/release/old-versions/archive-file";
import { isPresent } from "@/lib/platform/contents/removed";
import { counted } from "@/lib/text/formats/counted";
import { Refusal } from "@/lib/text/refusal";
import { type Database, rows } from "@/lib/platform/runtime/database";
import type { Checked } from "./fault";

/** Every version is in CONTROL, in an archive or in the purge log. An archive that is kept elsewhere is no fault. */
export async function verifyArchives(db: Database): Promise<Checked & { notes: string[] }> {
  const strays = await rows<{ message: string }>(
    db,
    sql`select format('The contents of %s version %s are missing, though it is neither archived nor purged.', o.name, v.number) as message
        from versions v join objects o on o.id = v.object_id, unnest(array[v.source, v.loadable]) part
        where part is not null and not exists (select from contents where hash = part) and ${isPresent}
        union all
        select format('%s version %s is %s, though %s holds it.', o.name, v.number, r.state, s.name)
        from removed_versions r join placements p on p.version_id = r.version_id and p.closed_at is null
        join versions v on v.id = r.version_id join objects o on o.id = v.object_id join statuses s on s.id = p.status_id`,
  );
  const messages = strays.map(({ message }) => message);
  const archives = await rows<Archive & { event: string; application: string; versions: number }>(
    db,
    sql`select e.name as event, app.name as application, a.file, a.sha256, a.manifest_hash as "manifestHash", count(*)::int as versions
        from archives a join events e on e.id = a.event_id join applications app on app.id = e.application_id
        join removed_versions r on r.archive_id = a.event_id and r.state = 'archived'
        group by a.event_id, e.id, app.id order by e.id`,
  );
  const notes: string[] = [];
  for (const archive of archives) {
    const { event, application, file, versions } = archive;
    const atHand = existsSync(file);
    const check = atHand ? "" : ` The file is not there now, so it was not checked.`;
    notes.push(
      `${event} has archived ${counted(versions, "version")} in ${file}.${check} To restore: paceline archive restore ${application} --from ${event}`,
    );
    if (!atHand) continue;
    await readArchiveFile(archive, event).catch((error) => {
      if (!(error instanceof Refusal)) throw error;
      messages.push(error.message);
    });
  }
  return { count: archives.length, notes, faults: messages.map((message) => ({ kind: "content", message })) };
}
