import { type SQL, sql } from "drizzle-orm";
import { listSome, Refusal } from "@/lib/text/refusal";
import { type Database, isoTime, rows } from "@/lib/platform/runtime/database";

/** SQL that is true while the contents of a version `v` are in CONTROL. */
export const isPresent: SQL = sql`not exists (select from removed_versions where version_id = v.id)`;

export interface RemovedVersion {
  id: number;
  application: string;
  name: string;
  type: string;
  version: number;
  state: "archived" | "purged";
  archive: string | null;
  username: string;
  at: string;
}

/** The archived and purged versions `v` for which `where` holds. Those that can be restored come first. */
export function findRemoved(db: Database, where: SQL): Promise<RemovedVersion[]> {
  return rows(
    db,
    sql`select v.id, a.name as application, o.name, v.type, v.number as version, r.state, e.name as archive,
          r.username, ${isoTime(sql`r.at`)} as at
        from removed_versions r join versions v on v.id = r.version_id join objects o on o.id = v.object_id
        join applications a on a.id = r.application_id left join events e on e.id = r.archive_id
        where ${where} order by r.state, o.name, v.number`,
  );
}

/** What has become of a version, and how to get it back. */
export function describeRemoved({ application, name, version, state, ...rest }: RemovedVersion): string {
  if (state === "purged")
    return `Version ${version} of ${name} was purged by ${rest.username} on ${rest.at.slice(0, 10)}, so its contents are gone.`;
  return `Version ${version} of ${name} is archived, by ${rest.archive}. Restore it from the archive of ${application}.`;
}

export function describeAllRemoved([first, ...others]: readonly RemovedVersion[]): string {
  const more = others.map(({ name, version, state }) => `${name} version ${version} (${state})`);
  return [first && describeRemoved(first), more.length > 0 && `Also not at hand: ${listSome(more)}.`]
    .filter(Boolean)
    .join("\n");
}

/** Refuses, after the words `lead`, if any version `v` for which `where` holds is archived or purged. */
export async function requirePresent(db: Database, where: SQL, lead = ""): Promise<void> {
  const removed = await findRemoved(db, where);
  const [first] = removed;
  if (!first) return;
  throw new Refusal(
    "not-found",
    first.state === "archived" ? "version-archived" : "version-purged",
    lead + describeAllRemoved(removed),
  ).about({
    application: first.application,
    entry: `${first.name},${first.type},${first.version}`,
  });
}
