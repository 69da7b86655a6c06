import { type SQL, sql } from "drizzle-orm";
import { ContentSink } from "@/lib/platform/contents/content-sink";
import { contentColumns, filesIn, type ObjectContents } from "@/lib/estate/objects/object-contents";
import { Refusal } from "@/lib/text/refusal";
import { array, batchesOf, type Database, only, rows } from "@/lib/platform/runtime/database";
import { ensureScans } from "@/lib/estate/objects/scan-store";
import { type Archive, archiveIfAny } from "./archive";
import { readArchiveFile } from "./archive-file";

/** Reads these archives whole. `take` gets each content on the way. */
export async function readArchives(
  db: Database,
  ids: Iterable<number | null>,
  take?: Parameters<typeof readArchiveFile>[2],
): Promise<void> {
  for (const id of new Set(ids)) {
    const archive = (await archiveIfAny(db, id as number)) as Archive;
    const { name } = only(await rows<{ name: string }>(db, sql`select name from events where id = ${id}`));
    if (archive.state !== "finalized")
      throw new Refusal(
        "conflict",
        "wrong-archive-state",
        `The archive of ${name} is ${archive.state}, so no version can be kept in it.`,
      );
    await readArchiveFile(archive, name, take);
  }
}

/** Brings archived versions back from their files. If any entry is refused, `tx` takes the others back. */
export async function restoreVersions(
  tx: Database,
  archived: readonly { id: number; archiveId: number | null }[],
): Promise<void> {
  const batches = Array.from(batchesOf(archived), (batch) =>
    array(
      batch.map(({ id }) => id),
      "int",
    ),
  );
  const contentsOf = (ids: SQL): Promise<ObjectContents[]> =>
    rows(
      tx,
      sql`select ${contentColumns("v")} from unnest(${ids}) w(id), lateral (select * from versions where id = w.id offset 0) v`,
    );
  const wanted = new Set<string>();
  for (const ids of batches)
    for (const version of await contentsOf(ids)) for (const { hash } of filesIn(version)) wanted.add(hash);
  const sink = new ContentSink(tx);
  await readArchives(
    tx,
    archived.map(({ archiveId }) => archiveId),
    (hash, bytes) => (wanted.delete(hash) ? sink.add(bytes) : undefined),
  );
  if (wanted.size > 0) throw new Error("An archive that passed its checks lacks a content");
  await sink.flush();
  const all = array(
    archived.map(({ id }) => id),
    "int",
  );
  await tx.execute(sql`delete from removed_versions where version_id in (select unnest(${all}))`);
  for (const ids of batches) await ensureScans(tx, await contentsOf(ids));
}
