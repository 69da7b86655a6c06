import { sql } from "drizzle-orm";
import { Refusal } from "@/lib/text/refusal";
import { copyOut } from "@/lib/platform/runtime/copy-out";
import { type Database, table } from "@/lib/platform/runtime/database";
import { BATCH_BYTES, fromBatch, type PackedBatch, unpack } from "./packed";
import { requirePresent } from "./removed";

export async function storeContents(tx: Database, { index, buffer }: PackedBatch): Promise<void> {
  if (index.length === 0) return;
  await tx.execute(sql`
    insert into contents (hash, size, compressed)
    select hash, size, substring(${Buffer.from(buffer.buffer, buffer.byteOffset, buffer.length)}::bytea from start + 1 for length)
    from ${table("batch", index, { hash: "text", size: "int", start: "int", length: "int" })}
    on conflict do nothing`);
}

const BATCH_COUNT = 500;

/** Streams the contents with these distinct hashes, in that order. */
export async function* loadContents(db: Database, hashes: readonly string[]): AsyncGenerator<PackedBatch> {
  for (let done = 0; done < hashes.length;) {
    const batch = await loadBatch(db, hashes.slice(done, done + BATCH_COUNT));
    done += batch.index.length;
    yield batch;
  }
}

/** As many of these contents, from the first on, as fit into a batch. */
export async function loadBatch(db: Database, hashes: readonly string[]): Promise<PackedBatch> {
  // What is not hexadecimal is not stored, and must not get into the statement.
  const list = hashes.map((hash) => (/^[0-9a-f]+$/.test(hash) ? hash : "0")).join();
  // "offset 0" keeps this an index look-up per hash, in the order given, whatever the planner thinks of the table.
  const [sizes, buffer] = (await copyOut(
    db,
    `select coalesce(json_agg(array[position, size, octet_length(compressed)]), '[]')::text, string_agg(compressed, '')
     from (select position, c.*, sum(size) over (rows unbounded preceding) - size as bytes_before
           from string_to_table('${list}', ',') with ordinality w(hash, position),
             lateral (select size, compressed from contents where hash = w.hash offset 0) c) c
     where bytes_before < ${BATCH_BYTES}`,
  )) as [Buffer, Buffer];
  const found: [number, number, number][] = JSON.parse(sizes.toString());
  const index: PackedBatch["index"] = [];
  for (let [start, bytes] = [0, 0]; index.length < hashes.length && bytes < BATCH_BYTES;) {
    const hash = hashes[index.length] as string;
    const [position, size = 0, length = 0] = found[index.length] ?? [];
    if (position !== index.length + 1) await refuseAbsent(db, hash);
    index.push({ hash, size, start, length });
    [start, bytes] = [start + length, bytes + size];
  }
  return { index, buffer };
}

/** Says why a content is not there. */
export async function refuseAbsent(db: Database, hash: string): Promise<never> {
  await requirePresent(db, sql`${hash} in (v.source, v.loadable)`);
  throw new Refusal("not-found", "no-content", `No content with the hash ${hash} is stored.`);
}

export async function loadBytes(db: Database, hash: string): Promise<Buffer> {
  for await (const batch of loadContents(db, [hash])) {
    for (const content of fromBatch(batch)) return unpack(content);
  }
  throw new Error("loadContents gave nothing and did not refuse");
}
