import { sql } from "drizzle-orm";
import type { Place, WorkspaceFile } from "@/lib/analysis/editor/workspace-file";
import { contentColumns, type ObjectContents } from "@/lib/estate/objects/object-contents";
import { loadSourceText } from "@/lib/estate/objects/source-text";
import { lastVersion } from "@/lib/estate/placements/placements";
import { isPresent } from "@/lib/platform/contents/removed";
import { type Database, rows } from "@/lib/platform/runtime/database";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { takesBackChange } from "@/lib/text/compare/merge-sources";
import { decodeText } from "@/lib/text/formats/code-pages";
import { mergedLineage, recordMerge } from "./merged-lineage";

/**
 * An edit made on top of a merge still has it, unless it only brings back the text of a version, or takes back a change
 * that the merge brought in. A text from before the merge does that, whichever hash it is saved with.
 */
export async function inheritMerge(
  tx: Database,
  { application, status }: Place,
  before: WorkspaceFile,
  after: { hash: string; text: string },
): Promise<void> {
  const merge = sql`select o.id as object_id, ${mergedLineage(sql`o.id`, sql`${before.hash}`)} as lineage from objects o
    where o.application_id = ${application.id} and o.name = ${before.name} and o.namespace = ${objectType(before.type).namespace}
      and not exists (select from versions where object_id = o.id and source = ${after.hash})`;
  // The version that was checked out, and those that were merged in without a successor of theirs.
  const parents = await rows<ObjectContents & { isOwn: boolean }>(
    tx,
    sql`select ${contentColumns("v")}, v.id = own.id as "isOwn"
        from (${merge}) m
          join versions own on own.id = coalesce(${lastVersion(sql`m.object_id`, status.id)}, (select id from versions where object_id = m.object_id and number = 1))
          join versions v on v.object_id = m.object_id
        where not isempty(m.lineage) and ${isPresent} and (v.id = own.id or (m.lineage @> v.number and not exists (
          select from versions later where later.object_id = v.object_id and later.number > v.number
            and m.lineage @> later.number and later.lineage @> v.number)))`,
  );
  const textOf = async (version?: ObjectContents): Promise<string> =>
    (version && (await loadSourceText(tx, version)).text) ?? "";
  const base = await textOf(parents.find(({ isOwn }) => isOwn));
  for (const merged of parents.filter(({ isOwn }) => !isOwn)) {
    const texts = { base, theirs: await textOf(merged), mine: decodeText(before.bytes, before.codePage) };
    if (takesBackChange(texts, after.text, objectType(before.type))) return;
  }
  await recordMerge(tx, status.id, after.hash, merge);
}
