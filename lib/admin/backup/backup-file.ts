import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import * as z from "zod";
import { Refusal } from "@/lib/text/refusal";
import { describeError, errorCode } from "@/lib/platform/runtime/system-error";

// A backup is one gzip stream: a first line, then frames of a kind, a length and that many bytes. An entry's frame is
// JSON, and the data frames after it are its bytes. The last frame is the SHA-256 of all before it. Unlike tar, this
// needs no size in advance, which a table does not have. Every later version must read what was ever written.

const FIRST_LINE = Buffer.from("Paceline backup 1\n");
const [ENTRY, DATA, CHECKSUM] = [0x45, 0x44, 0x53];
const HEAD = 5;
const LARGEST_FRAME = 2 ** 20;

/** It cannot lead out of the folder that it is joined to. */
const relativePath = z
  .string()
  .refine((path) => !path.includes("\0") && path.split("/").every((part) => !["", ".", ".."].includes(part)));

const entry = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("backup"),
    paceline: z.string(),
    madeAt: z.string(),
    /** The time stamp of the last migration that the database had. */
    migration: z.number(),
    auditHead: z.string().nullable(),
  }),
  /** A folder or a file that the database names as `was`. `path` is its place under a data folder. */
  z.object({ kind: z.literal("place"), was: z.string(), path: relativePath, outside: z.boolean() }),
  z.object({ kind: z.literal("folder"), path: relativePath }),
  z.object({ kind: z.literal("file"), path: relativePath, mode: z.int() }),
  /** Its bytes are the text of COPY. */
  z.object({ kind: z.literal("table"), name: z.string(), columns: z.array(z.string()) }),
  z.object({ kind: z.literal("sequence"), name: z.string(), value: z.string() }),
]);
export type Entry = z.output<typeof entry>;
export type EntryOf<Kind extends Entry["kind"]> = Extract<Entry, { kind: Kind }>;
export type Part = Entry | Buffer;

function frame(kind: number, bytes: Buffer): Buffer[] {
  const head = Buffer.alloc(HEAD, kind);
  head.writeUInt32BE(bytes.length, 1);
  return [head, bytes];
}

/** The stream, before gzip. Small frames are gathered, since gzip pays for each piece that it is given. */
export async function* framed(parts: AsyncIterable<Part>): AsyncGenerator<Buffer> {
  const checksum = createHash("sha256");
  let [waiting, size] = [[FIRST_LINE] as Buffer[], 0];
  const flush = (): Buffer => {
    const bytes = Buffer.concat(waiting);
    [waiting, size] = [[], 0];
    checksum.update(bytes);
    return bytes;
  };
  for await (const part of parts) {
    const [kind, bytes] = Buffer.isBuffer(part) ? [DATA, part] : [ENTRY, Buffer.from(JSON.stringify(part))];
    for (let at = 0; at < bytes.length; at += LARGEST_FRAME)
      waiting.push(...frame(kind, bytes.subarray(at, at + LARGEST_FRAME)));
    if ((size += bytes.length) >= LARGEST_FRAME) yield flush();
  }
  yield flush();
  yield Buffer.concat(frame(CHECKSUM, checksum.digest()));
}

/** Only a reader that gets to the end knows that what it has read is whole. */
export async function* readBackup(file: string): AsyncGenerator<Part> {
  const refuse = (why: string): Refusal =>
    new Refusal("invalid", "bad-backup", `${file} ${why} Nothing was changed.`);
  const damaged = (why: string): Refusal =>
    refuse(`is damaged: ${why}. Use another copy, or an earlier backup.`);
  const foreign = (): Refusal =>
    refuse('is not a file that "paceline backup" wrote, or its start is damaged.');
  const checksum = createHash("sha256");
  let rest: Buffer = Buffer.alloc(0);
  let state = "start" as "start" | "frames" | "end";
  try {
    const unpacked = pipeline(createReadStream(file), createGunzip({ chunkSize: LARGEST_FRAME }), () => {});
    for await (const chunk of unpacked) {
      rest = Buffer.concat([rest, chunk]);
      if (state === "start") {
        if (rest.length < FIRST_LINE.length) continue;
        if (!rest.subarray(0, FIRST_LINE.length).equals(FIRST_LINE))
          throw /^Paceline backup \d/.test(rest.toString("latin1", 0, 20))
            ? refuse("is in the format of a newer Paceline. Upgrade Paceline.")
            : foreign();
        checksum.update(FIRST_LINE);
        [rest, state] = [rest.subarray(FIRST_LINE.length), "frames"];
      }
      while (state === "frames" && rest.length >= HEAD) {
        const [kind, end] = [rest[0], HEAD + rest.readUInt32BE(1)];
        if (end > HEAD + LARGEST_FRAME) throw damaged("a part has an impossible length");
        if (rest.length < end) break;
        const bytes = rest.subarray(HEAD, end);
        if (kind === CHECKSUM) {
          if (!checksum.digest().equals(bytes)) throw damaged("its checksum does not match");
          state = "end";
        } else {
          checksum.update(rest.subarray(0, end));
          yield kind === DATA ? bytes : entry.parse(JSON.parse(bytes.toString()));
        }
        rest = rest.subarray(end);
      }
      if (state === "end" && rest.length > 0) throw damaged("something follows its end");
    }
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const code = errorCode(error);
    if (code && !code.startsWith("Z_")) throw refuse(`cannot be read: ${describeError(error)}.`);
    if (code === "Z_BUF_ERROR") throw damaged("it is cut short");
    throw state === "start" ? foreign() : damaged("a part of it cannot be unpacked");
  }
  if (state !== "end") throw state === "start" ? foreign() : damaged("it is cut short");
}
