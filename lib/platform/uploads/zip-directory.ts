import { isUtf8 } from "node:buffer";
import { type Entry, getFileNameLowLevel, type ZipFile } from "yauzl";
import type { SkippedFile } from "@/lib/text/formats/object-files";
import { foldersUpFrom, parentOf, pathFault } from "@/lib/text/formats/relative-path";
import { Refusal } from "@/lib/text/refusal";

const MEGABYTE = 1024 * 1024;
export const MOST_ZIP_ENTRIES = 200_000;
export const LARGEST_ZIP_FILE_BYTES = 64 * MEGABYTE;
const LARGEST_ZIP_TOTAL_BYTES = 4096 * MEGABYTE;

export interface ZipLimits {
  entries: number;
  fileBytes: number;
}

export const importLimits: ZipLimits = { entries: MOST_ZIP_ENTRIES, fileBytes: LARGEST_ZIP_FILE_BYTES };

const UTF8_NAME_FLAG = 0x800;
const FILE_KIND = 0o170000;
const SYMBOLIC_LINK = 0o120000;
const FOLDER = 0o040000;

/** What it takes to read a file. The library's whole entry is ten times as large, and a zip may have 200,000. */
export type ZipEntry = Pick<
  Entry,
  "relativeOffsetOfLocalHeader" | "compressionMethod" | "compressedSize" | "uncompressedSize" | "crc32"
>;

export interface ZipDirectory {
  files: Map<string, ZipEntry>;
  folders: Set<string>;
  skipped: SkippedFile[];
}

/** Checks all that a zip's directory can tell, so that most bad zips are refused before a file is written. */
export async function readZipDirectory(
  zip: ZipFile,
  shownAs: string,
  limits: ZipLimits,
  pause: () => Promise<void>,
): Promise<ZipDirectory> {
  const refuse = (cause: string): Refusal => new Refusal("invalid", "bad-zip", `${shownAs} ${cause}.`);
  if (zip.entryCount > limits.entries) {
    throw refuse(`has ${zip.entryCount} entries, and the limit is ${limits.entries}. Import it in parts`);
  }

  const directory: ZipDirectory = { files: new Map(), folders: new Set(), skipped: [] };
  let totalBytes = 0;
  for await (const entry of zip.eachEntry()) {
    await pause();
    const written = entryName(entry);
    const kind = (entry.externalFileAttributes >>> 16) & FILE_KIND;
    if (written.endsWith("/") || (kind === FOLDER && entry.uncompressedSize === 0)) continue;

    const path = written.replace(/^(?:\.\/)+/, "");
    const fault = entryFault(path, entry, directory, limits);
    if (fault) throw refuse(`holds ${JSON.stringify(path.slice(0, 200))}${fault}`);
    if (kind === SYMBOLIC_LINK) {
      directory.skipped.push({ path, reason: "it is a symbolic link; put the file itself in the zip" });
      continue;
    }
    totalBytes += entry.uncompressedSize;
    if (totalBytes > LARGEST_ZIP_TOTAL_BYTES) {
      throw refuse(
        `unpacks to more than ${LARGEST_ZIP_TOTAL_BYTES / MEGABYTE / 1024} GB. Import it in parts`,
      );
    }
    const { relativeOffsetOfLocalHeader, compressionMethod, compressedSize, uncompressedSize, crc32 } = entry;
    directory.files.set(path, {
      relativeOffsetOfLocalHeader,
      compressionMethod,
      compressedSize,
      uncompressedSize,
      crc32,
    });
    for (const folder of foldersUpFrom(parentOf(path))) directory.folders.add(folder);
  }

  const both = [...directory.folders].find((folder) => directory.files.has(folder));
  if (both) throw refuse(`holds "${both}" as a file and as a folder. Rename one and make the zip again`);
  return directory;
}

function entryName({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): string {
  // macOS and Info-ZIP write UTF-8 without saying so.
  const flags = isUtf8(fileNameRaw) ? generalPurposeBitFlag | UTF8_NAME_FLAG : generalPurposeBitFlag;
  return getFileNameLowLevel(flags, fileNameRaw, extraFields, false);
}

/** The rest of a sentence that starts with the entry's name. */
function entryFault(
  path: string,
  entry: Entry,
  { files }: ZipDirectory,
  { fileBytes }: ZipLimits,
): string | undefined {
  // Finder keeps a folder's icon in a file whose name ends in a carriage return.
  const unsafe = pathFault(path.replace(/(^|\/|\._)Icon\r$/, "$1Icon"));
  if (unsafe) return `, and ${unsafe}. Make the zip again from inside the application's folder, without it`;
  if (files.has(path)) return " twice. Make the zip again with one of them";
  if (entry.isEncrypted()) return ", which is encrypted. Make the zip again without a password";
  if (!entry.canDecodeFileData()) {
    return `, which is packed by method ${entry.compressionMethod}. Make the zip again with Deflate`;
  }
  if (entry.uncompressedSize > fileBytes) {
    return `, which is larger than ${fileBytes / MEGABYTE} MB. Make the zip again without it`;
  }
  return undefined;
}
