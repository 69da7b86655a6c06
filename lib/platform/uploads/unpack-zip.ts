import { closeSync, fstatSync, mkdirSync, openSync, readSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { crc32, inflateRawSync } from "node:zlib";
import { type Entry, fromRandomAccessReaderPromise, RandomAccessReader, type ZipFile } from "yauzl";
import { pauser } from "@/lib/platform/runtime/pauser";
import type { SkippedFile } from "@/lib/text/formats/object-files";
import { Refusal } from "@/lib/text/refusal";
import {
  importLimits,
  LARGEST_ZIP_FILE_BYTES,
  readZipDirectory,
  type ZipDirectory,
  type ZipEntry,
  type ZipLimits,
} from "./zip-directory";

const STORED = 0;

export interface OpenZip extends ZipDirectory {
  /** A file's bytes, if they have the size and checksum that the directory records. */
  read(path: string): Promise<Buffer>;
}

/** Opens a zip for `work`, once its directory has passed the limits. `shownAs` is its name as the user knows it. */
export async function withZip<Result>(
  zipPath: string,
  shownAs: string,
  work: (zip: OpenZip) => Promise<Result>,
  {
    limits = importLimits,
    unreadable = (error) => unreadableZip(shownAs, error),
  }: { limits?: ZipLimits; unreadable?: (error: unknown) => Refusal } = {},
): Promise<Result> {
  const descriptor = openZip(zipPath, shownAs);
  try {
    const pause = pauser();
    const refuse = (error: unknown): never => {
      throw error instanceof Refusal ? error : unreadable(error);
    };
    const options = { autoClose: false, decodeStrings: false, validateEntrySizes: false };
    const { size } = fstatSync(descriptor);
    const zip = await fromRandomAccessReaderPromise(new DirectReader(descriptor), size, options).catch(
      refuse,
    );
    const directory = await readZipDirectory(zip, shownAs, limits, pause).catch(refuse);
    const read = async (path: string): Promise<Buffer> => {
      await pause();
      const entry = directory.files.get(path) as ZipEntry;
      const bytes = await readEntry(zip, descriptor, entry).catch(() => undefined);
      if (bytes?.length === entry.uncompressedSize && crc32(bytes) === entry.crc32) return bytes;
      const cause = `"${path}" does not unpack to its recorded size and checksum`;
      throw new Refusal(
        "invalid",
        "zip-damaged",
        `${shownAs} is damaged: ${cause}. Make or copy the zip again.`,
      );
    };
    return await work({ ...directory, read });
  } finally {
    closeSync(descriptor);
  }
}

/**
 * Unpacks into a folder that is empty or absent. After a refusal the folder may hold some of the files, and
 * is the caller's to remove.
 */
export function unpackZip(
  zipPath: string,
  into: string,
  shownAs: string,
): Promise<{ skipped: SkippedFile[] }> {
  return withZip(zipPath, shownAs, async ({ files, folders, skipped, read }) => {
    const pause = pauser();
    for (const folder of folders) {
      write(shownAs, folder, () => mkdirSync(join(into, folder), { recursive: true }));
      await pause();
    }
    for (const path of files.keys()) {
      const bytes = await read(path);
      write(shownAs, path, () => writeFileSync(join(into, path), bytes, { flag: "wx" }));
    }
    return { skipped };
  });
}

/** For small entries, a trip to the thread pool costs several times the read itself. */
class DirectReader extends RandomAccessReader {
  constructor(private readonly descriptor: number) {
    super();
  }

  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, bytesRead?: number) => void,
  ): void {
    try {
      const bytesRead = readSync(this.descriptor, buffer, offset, length, position);
      queueMicrotask(() => done(null, bytesRead));
    } catch (error) {
      queueMicrotask(() => done(error as Error));
    }
  }
}

/** Inflates no further than the size in the directory, which is what the limits were checked against. */
async function readEntry(zip: ZipFile, descriptor: number, entry: ZipEntry): Promise<Buffer | undefined> {
  if (entry.compressedSize > 2 * LARGEST_ZIP_FILE_BYTES) return undefined;
  const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry as Entry, { minimal: true });
  const space = Buffer.allocUnsafe(entry.compressedSize);
  const packed = space.subarray(0, readSync(descriptor, space, 0, space.length, fileDataStart));
  if (entry.compressionMethod === STORED || packed.length === 0) return packed;
  return inflateRawSync(packed, { maxOutputLength: Math.max(entry.uncompressedSize, 1) });
}

const systemCauses: Record<string, string> = {
  ENOENT: "there is no such file",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
  EROFS: "the file system is read-only",
};

function causeOf(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return systemCauses[code] ?? message;
}

function openZip(zipPath: string, shownAs: string): number {
  try {
    return openSync(zipPath, "r");
  } catch (error) {
    throw new Refusal(
      "invalid",
      "cannot-read",
      `${shownAs} cannot be read: ${causeOf(error)}. Check its name and rights.`,
    );
  }
}

function unreadableZip(shownAs: string, error: unknown): Refusal {
  const message = /encryption/.test(causeOf(error))
    ? `${shownAs} is encrypted. Make the zip again without a password.`
    : `${shownAs} is not a zip, or is damaged or cut short. Make or copy it again, in binary mode.`;
  return new Refusal("invalid", "zip-refused", message);
}

function write(shownAs: string, path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") {
      const cause = `holds "${path}" and another name that this file system takes for the same`;
      throw new Refusal("invalid", "file-clash", `${shownAs} ${cause}. Rename one and make the zip again.`);
    }
    const cause = `"${path}" cannot be written, as ${causeOf(error)}`;
    throw new Refusal(
      "unavailable",
      "cannot-unpack",
      `${shownAs} cannot be unpacked: ${cause}. Put that right and try again.`,
    );
  }
}
