import { createHash } from "node:crypto";
import { pipeline } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import { copyOut } from "@/lib/platform/runtime/copy-out";
import type { Database } from "@/lib/platform/runtime/database";
import { damaged, unpack } from "./packed";
import { refuseAbsent } from "./store";

const SLICE_BYTES = 2 ** 20;

/** Contents are stored uncompressed by Postgres, so it reads no more than the slice. */
async function loadSlice(
  db: Database,
  hash: string,
  start: number,
): Promise<{ size: number; slice: Buffer }> {
  // What is not hexadecimal is not stored, and must not get into the statement.
  const [size, slice] = /^[0-9a-f]+$/.test(hash)
    ? await copyOut(
        db,
        `select size, substring(compressed from ${start + 1} for ${SLICE_BYTES}) from contents where hash = '${hash}'`,
      )
    : [];
  return size && slice ? { size: size.readInt32BE(), slice } : refuseAbsent(db, hash);
}

/**
 * Gives a content to `take` in pieces, without holding it whole or keeping the thread for long. The hash is known only
 * after the last piece, so none may be passed on until this has ended without a refusal.
 */
export async function streamBytes(
  db: Database,
  hash: string,
  take: (piece: Buffer) => Promise<void>,
): Promise<void> {
  const { size, slice: first } = await loadSlice(db, hash, 0);
  if (size <= SLICE_BYTES && first.length < SLICE_BYTES)
    return take(unpack({ hash, size, compressed: first }));

  async function* slices(): AsyncGenerator<Buffer> {
    yield first;
    for (let [start, last] = [SLICE_BYTES, first]; last.length === SLICE_BYTES; start += SLICE_BYTES)
      yield (last = (await loadSlice(db, hash, start)).slice);
  }
  const found = createHash("sha256");
  let length = 0;
  // Zlib works on Node's own threads.
  const pieces = createGunzip({ chunkSize: SLICE_BYTES / 4 });
  // An error of the slices ends the pieces too, and is thrown below.
  const feeding = pipeline(slices, pieces).catch(() => {});
  try {
    for await (const piece of pieces as AsyncIterable<Buffer>) {
      if ((length += piece.length) > size) break;
      found.update(piece);
      await take(piece);
    }
  } catch (error) {
    throw String((error as NodeJS.ErrnoException).code).startsWith("Z_") ? damaged(hash) : error;
  } finally {
    await feeding;
  }
  if (length !== size || found.digest("hex") !== hash) throw damaged(hash);
}
