import { sql } from "drizzle-orm";
import type { PackedBatch } from "@/lib/platform/contents/packed";
import { loadContents } from "@/lib/platform/contents/store";
import { array, type Database, manyRows } from "@/lib/platform/runtime/database";
import type { Scannable } from "@/lib/platform/scans/scan-row";
import { unpackTexts } from "./unpack-texts";

/** The sources of these, still compressed. An archived, purged or binary source is left out. */
export async function loadPacked(db: Database, members: readonly Scannable[]): Promise<PackedBatch[]> {
  const hashes = new Set(members.flatMap(({ source, codePage }) => (codePage !== "binary" && source) || []));
  if (hashes.size === 0) return [];
  const stored = await manyRows<{ hash: string }>(
    db,
    sql`select c.hash from unnest(${array([...hashes], "text")}) w(hash), lateral (select hash from contents where hash = w.hash offset 0) c`,
  );
  const batches: PackedBatch[] = [];
  for await (const batch of loadContents(
    db,
    stored.map(({ hash }) => hash),
  ))
    batches.push(batch);
  return batches;
}

/** By `scanKey`. */
export async function loadTexts(db: Database, members: readonly Scannable[]): Promise<Map<string, string>> {
  return unpackTexts(await loadPacked(db, members), members);
}
