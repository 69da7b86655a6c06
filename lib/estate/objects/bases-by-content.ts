import { sql } from "drizzle-orm";
import type { Link } from "@/lib/estate/applications/find";
import type { History } from "@/lib/platform/locations/location";
import { array, type Database, rows } from "@/lib/platform/runtime/database";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { hasChanges } from "@/lib/text/compare/merge-sources";
import { groupBy } from "@/lib/text/formats/group-by";
import { slices } from "@/lib/text/formats/slices";
import { loadSources } from "./load-sources";
import { contentColumns, type NamedContents, type ObjectContents, objectKey } from "./object-contents";
import { shownText } from "./source-text";
import type { Base } from "./workspace-forms";

// A squash or a rebase puts a released change into other commits, which do not descend from the one that was released.

/** Of each object. */
const MOST_CANDIDATES = 10;
/** Objects whose texts are in memory at once. */
const AT_ONCE = 200;

/** A version that went through the workspace at a commit which the present one does not descend from. */
interface Candidate extends Base {
  commit: string;
  /** The version that it was made from. */
  parent: ObjectContents | null;
}

/** The latest first, and only those that came after the base that descent gives. */
function loadCandidates(
  db: Database,
  link: Link,
  names: string[],
  unseenEvents: readonly number[],
): Promise<Candidate[]> {
  const unseen = array(unseenEvents, "int");
  return rows(
    db,
    sql`select o.name, v.id as "versionId", p.form, ${contentColumns("v")},
          (select commit from event_commits where event_id = p.opened_by and status_id = ${link.statusId} order by id limit 1),
          (select to_json(b) from (select ${contentColumns("b")} from versions b
             where b.object_id = o.id and b.number < v.number and v.lineage @> b.number and exists (select from contents where hash = b.source)
             order by b.number desc limit 1) b) as parent
        from objects o, lateral (
            select * from placements p where object_id = o.id and status_id = ${link.statusId} and not opened_by_undo and opened_by = any(${unseen})
              and not exists (select from events where id = p.opened_by and undone_at is not null)
              and not exists (select from placements where object_id = o.id and status_id = p.status_id and id > p.id and opened_by <> all(${unseen}))
            order by id + 0 desc limit ${MOST_CANDIDATES}) p
          join versions v on v.id = p.version_id
        where o.application_id = ${link.applicationId} and o.name = any(${array(names, "text")})
          and exists (select from contents where hash = coalesce(v.source, v.loadable)) order by p.id desc`,
  );
}

interface Doubt {
  file: NamedContents;
  base: Base;
  candidates: Candidate[];
}

/**
 * For each file, the latest such version whose changes it has, or had in an earlier commit. `bases` are what descent
 * gives, and are replaced where the content says more. The files must be stored.
 */
export async function correctBasesByContent(
  db: Database,
  link: Link,
  history: History,
  {
    files,
    unseenEvents,
    bases,
  }: { files: readonly NamedContents[]; unseenEvents: readonly number[]; bases: Map<string, Base> },
): Promise<void> {
  const all = groupBy(
    await loadCandidates(
      db,
      link,
      files.map(({ name }) => name),
      unseenEvents,
    ),
    objectKey,
  );
  const doubts: Doubt[] = [];
  for (const file of files) {
    const [base, candidates = []] = [bases.get(objectKey(file)), all.get(objectKey(file))];
    const [latest] = candidates;
    if (!base || !latest || latest.versionId === base.versionId) continue;
    const isSame = file.source
      ? file.source === latest.source && (!file.loadable || file.loadable === latest.loadable)
      : file.loadable === latest.loadable;
    if (isSame) bases.set(objectKey(file), latest);
    else doubts.push({ file, base, candidates });
  }
  for (const some of slices(doubts, AT_ONCE))
    for (const [file, base] of await settle(db, history, some)) bases.set(objectKey(file), base);
}

async function settle(
  db: Database,
  history: History,
  doubts: readonly Doubt[],
): Promise<Map<NamedContents, Base>> {
  const stored = await loadSources(
    db,
    doubts.flatMap(({ file, base, candidates }) => [
      file,
      base,
      ...candidates.flatMap((each) => [each, each.parent ?? base]),
    ]),
  );
  const textOf = ({ source, codePage }: ObjectContents): string | null => {
    const bytes = source && stored.get(source);
    return bytes ? shownText(bytes, codePage) : null;
  };
  /** Its own changes, and all since the base, since it may have taken back what an earlier one did. */
  const has = (mine: string | null, { file, base }: Doubt, candidate: Candidate): boolean => {
    const theirs = textOf(candidate);
    // A change to the loadable alone cannot be looked for.
    if (mine === null || theirs === null || (file.loadable && candidate.source === base.source)) return false;
    return [base, candidate.parent ?? base]
      .map(textOf)
      .every((text) => text !== null && hasChanges({ base: text, mine, theirs }, objectType(file.type)));
  };

  const settled = new Map<NamedContents, Base>();
  const open: Doubt[] = [];
  for (const doubt of doubts) {
    const found = doubt.candidates.find((candidate) => has(textOf(doubt.file), doubt, candidate));
    if (found) settled.set(doubt.file, found);
    if (found !== doubt.candidates[0] && doubt.file.sourcePath) open.push(doubt);
  }
  // The same lines may have been changed again since the squash. Texts from before the release prove nothing.
  for (const [commit, group] of groupBy(open, ({ candidates }) => candidates[0]?.commit as string)) {
    const byPath = new Map(group.map((doubt) => [doubt.file.sourcePath as string, doubt]));
    const edits = groupBy(
      (await history.edits([...byPath.keys()], commit)).filter(({ content }) => content),
      ({ content }) => content as string,
    );
    for await (const { id, bytes } of edits.size > 0 ? history.contents(edits.keys()) : [])
      for (const { path } of edits.get(id) ?? []) {
        const doubt = byPath.get(path) as Doubt;
        const latest = doubt.candidates[0] as Candidate;
        if (has(shownText(bytes, doubt.file.codePage), doubt, latest)) settled.set(doubt.file, latest);
      }
  }
  return settled;
}
