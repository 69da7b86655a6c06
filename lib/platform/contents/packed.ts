import { hash } from "node:crypto";
import { promisify } from "node:util";
import { gunzip, gunzipSync, gzipSync, type ZlibOptions } from "node:zlib";
import { Refusal } from "@/lib/text/refusal";
import { giveUpIfLarge } from "./large-contents";

// Each content is a gzip member, so a batch of them unpacks in one call.

export const LARGEST_FILE = 64 * 1024 * 1024;
/** A batch is closed once it holds this many bytes, so memory does not grow with the estate. */
export const BATCH_BYTES = 16 * 1024 * 1024;

export interface PackedContent {
  hash: string;
  size: number;
  compressed: Uint8Array;
}

/** Many contents in one buffer, which crosses to a thread, or to Postgres, in one piece. */
export interface PackedBatch {
  index: { hash: string; size: number; start: number; length: number }[];
  buffer: Uint8Array;
}

export function hashOf(bytes: Uint8Array): string {
  return hash("sha256", bytes, "hex");
}

/** On a source of a few kilobytes, clearing the usual large tables takes a third of the time. */
const quickest = { level: 1, windowBits: 13, memLevel: 6, chunkSize: 4000 };

export function pack(bytes: Uint8Array): PackedContent {
  return { hash: hashOf(bytes), size: bytes.length, compressed: gzipSync(bytes, quickest) };
}

/** One piece of memory for all the output, and no more than shows that there is too much. */
function roomFor(size: number): ZlibOptions {
  return { maxOutputLength: size + 1, chunkSize: Math.max(64, size + 1) };
}

/** The bytes, if they are still the ones that were stored. */
export function unpackIfWhole(content: PackedContent): Buffer | undefined {
  giveUpIfLarge(content.size);
  try {
    const bytes = gunzipSync(content.compressed, roomFor(content.size));
    return bytes.length === content.size && hashOf(bytes) === content.hash ? bytes : undefined;
  } catch {
    return undefined;
  }
}

export function unpack(content: PackedContent): Buffer {
  const bytes = unpackIfWhole(content);
  if (bytes) return bytes;
  throw damaged(content.hash);
}

export function damaged(hash: string): Refusal {
  return new Refusal(
    "unavailable",
    "content-damaged",
    `The stored content ${hash} is damaged. Run "paceline verify", and restore the database from a backup.`,
  );
}

export function toBatch(contents: readonly PackedContent[]): PackedBatch {
  let end = 0;
  const index = contents.map(({ hash, size, compressed: { length } }) => ({
    hash,
    size,
    start: (end += length) - length,
    length,
  }));
  return { index, buffer: Buffer.concat(contents.map((content) => content.compressed)) };
}

export function fromBatch({ index, buffer }: PackedBatch): PackedContent[] {
  return index.map(({ hash, size, start, length }) => ({
    hash,
    size,
    compressed: buffer.subarray(start, start + length),
  }));
}

/**
 * The bytes of each content. Gzip reads members that follow each other as one, which is several times quicker than a
 * call for each. Its checksums always hold; `checkHashes` is for bytes that will leave Paceline.
 */
export function unpackBatch(batch: PackedBatch, { checkHashes = false } = {}): Buffer[] {
  for (const { size } of batch.index) giveUpIfLarge(size);
  try {
    return splitBatch(batch, gunzipSync(batch.buffer, roomFor(sizeOf(batch))), checkHashes);
  } catch {
    // One by one, the damaged content is named.
    return fromBatch(batch).map(unpack);
  }
}

/** The same with hashes checked, while the caller's thread gets on with something else. */
export function unpackBatchAside(batch: PackedBatch): Promise<Buffer[]> {
  return promisify(gunzip)(batch.buffer, roomFor(sizeOf(batch)))
    .then((all) => splitBatch(batch, all, true))
    .catch(() => fromBatch(batch).map(unpack));
}

export function sizeOf({ index }: PackedBatch): number {
  return index.reduce((sum, { size }) => sum + size, 0);
}

function splitBatch({ index }: PackedBatch, all: Buffer, checkHashes: boolean): Buffer[] {
  let end = 0;
  const each = index.map(({ size }) => all.subarray(end, (end += size)));
  if (all.length !== end || (checkHashes && each.some((bytes, at) => hashOf(bytes) !== index[at]?.hash)))
    throw new Error("A batch does not unpack to its contents");
  return each;
}
