import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { errorCode } from "./system-error";

/**
 * Writes everything on the file system of `path` to disk. Node has no syncfs, so this asks `sync`. It
 * answers false where that cannot be done, and the caller must then sync file by file.
 */
export async function syncFileSystem(path: string): Promise<boolean> {
  if (process.platform !== "linux") return false;
  try {
    await promisify(execFile)("sync", ["-f", path]);
    return true;
  } catch (error) {
    if (errorCode(error) === "ENOENT") return false;
    throw error;
  }
}
