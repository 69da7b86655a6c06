import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import { giveUpIfLarge } from "@/lib/platform/contents/large-contents";
import { LARGEST_FILE } from "@/lib/platform/contents/packed";
import type { FileClaim } from "@/lib/text/formats/object-files";
import { errorCode } from "@/lib/platform/runtime/system-error";
import { NOT_A_FILE, type ReadBatch, type ReadOptions } from "../location";
import { readBatch, tooLarge } from "../read-batch";
import { folderEncodings } from "./folder-attributes";
import { fileRefusal, folderChecker } from "./inside";
import { newFileWriter } from "./write-files";

export interface FolderReadOptions extends ReadOptions {
  /** A new folder that gets a copy of each file. */
  copyTo?: string;
  /** A folder above this one, from which on `.gitattributes` count, such as the top of an unpacked zip. */
  top?: string;
}

/** Reads from the first file on, and stops early when the batch is full. */
export function readFiles(
  task: FolderReadOptions & { root: string; files: readonly (FileClaim | { path: string })[] },
): ReadBatch {
  const hasFolder = folderChecker(task.root);
  const copy = task.copyTo === undefined ? undefined : newFileWriter(task.copyTo);
  const bytesOf = (path: string): ReturnType<typeof readOrdinaryFile> => {
    let bytes: ReturnType<typeof readOrdinaryFile>;
    try {
      bytes = hasFolder(path) ? readOrdinaryFile(`${task.root}/${path}`) : null;
    } catch (error) {
      throw fileRefusal(`${task.root}/${path}`, "read", error);
    }
    if (bytes === null || bytes === NOT_A_FILE) return bytes;
    // Copying cannot be repeated, since it overwrites no file.
    if (copy) copy(path, bytes);
    else giveUpIfLarge(bytes.length);
    return bytes;
  };
  return readBatch(task.files, task, bytesOf, folderEncodings(task.root, task.top));
}

/** Most files fit in here, and are done with before the next is read. */
const scratch = Buffer.allocUnsafeSlow(1024 * 1024);

function readOrdinaryFile(path: string): Buffer | typeof NOT_A_FILE | null {
  let file: number;
  try {
    // Without O_NONBLOCK, opening a named pipe would wait for ever.
    file = openSync(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  } catch (error) {
    if (errorCode(error) === "ENOENT") return null;
    if (errorCode(error) === "ELOOP") return NOT_A_FILE;
    throw error;
  }
  try {
    const found = fstatSync(file);
    if (!found.isFile()) return NOT_A_FILE;
    if (found.size > LARGEST_FILE) throw tooLarge(path);
    const bytes = found.size <= scratch.length ? scratch : Buffer.allocUnsafeSlow(found.size);
    let length = 0;
    for (let got = 1; got > 0 && length < found.size; length += got)
      got = readSync(file, bytes, length, found.size - length, null);
    return bytes.subarray(0, length);
  } finally {
    closeSync(file);
  }
}
