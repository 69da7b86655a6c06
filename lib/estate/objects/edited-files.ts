import { type SQL, sql } from "drizzle-orm";
import { LRUCache } from "lru-cache";
import type { Application, Status } from "@/lib/estate/applications/find";
import { type Database, only, rows } from "@/lib/platform/runtime/database";
import type { FoundFile } from "./found-objects";

/** Which files were what is placed. A workspace gives the very same objects again for files that have not changed. */
interface Match {
  same: WeakSet<FoundFile>;
  count: number;
  /** The placed files that are not among them. */
  unmatched: string[];
}

const MOST_MATCHES = 8;
/** It is only a short cut, and holds while the placements and all the matched files stay as they were. */
const matches = new LRUCache<string, Match>({ max: MOST_MATCHES });

const lineOf = ({ hash, path, name }: FoundFile): string => `${hash}${path}\t${name}`;

async function matchFiles(db: Database, held: SQL, files: readonly FoundFile[]): Promise<Match> {
  // One string is several times quicker to fetch than a row for each of 50,000 objects.
  const query = sql`select coalesce(string_agg(concat_ws(e'\n',
        coalesce(p.form ->> 'source', v.source) || coalesce(p.form ->> 'sourcePath', v.source_path) || e'\t' || o.name,
        case when p.with_loadable then v.loadable || coalesce(p.form ->> 'loadablePath', v.loadable_path) || e'\t' || o.name end), e'\n'), '') as lines
    from ${held} join versions v on v.id = p.version_id`;
  const lines = new Set(
    only(await rows<{ lines: string }>(db, query))
      .lines.split("\n")
      .filter(Boolean),
  );
  const same = files.filter((file) => lines.delete(lineOf(file)));
  return { same: new WeakSet(same), count: same.length, unmatched: [...lines] };
}

/**
 * Sorts out the names in a workspace whose files are not simply the versions checked out there. `edited` are all the
 * files of those names, and `goneNames` those that have lost one.
 */
export async function compareWithBases(
  db: Database,
  application: Application,
  status: Status,
  found: readonly FoundFile[] | Promise<readonly FoundFile[]>,
): Promise<{ edited: FoundFile[]; goneNames: string[] }> {
  const held = sql`objects o join placements p on p.object_id = o.id and p.status_id = ${status.id} and p.closed_at is null
    and o.application_id = ${application.id}`;
  // Postgres works while the files are being looked at.
  const [placed, files] = await Promise.all([
    rows<{ stamp: string }>(db, sql`select count(*) || ' ' || coalesce(sum(p.id), 0) as stamp from ${held}`),
    found,
  ]);
  const key = `${application.id} ${status.id} ${only(placed).stamp}`;
  let match = matches.get(key);
  const { same, count = 0 } = match ?? {};
  if (!match || count === 0 || files.filter((file) => same?.has(file)).length !== count)
    match = await matchFiles(db, held, files);
  matches.set(key, match);

  const unmatched = new Set(match.unmatched);
  const names = new Set<string>();
  for (const file of files)
    if (!match.same.has(file) && !unmatched.delete(lineOf(file))) names.add(file.name);
  const goneNames = Array.from(unmatched, (line) => line.slice(line.indexOf("\t") + 1));
  for (const name of goneNames) names.add(name);
  return { edited: names.size > 0 ? files.filter(({ name }) => names.has(name)) : [], goneNames };
}
