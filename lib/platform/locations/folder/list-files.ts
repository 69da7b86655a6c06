import type { Dirent } from "node:fs";
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import type { Listing } from "../location";
import { fileRefusal, STAGING } from "./inside";

const VERSION_CONTROL = new Set([".git", ".svn", ".hg"]);

export async function readFolder(root: string, folder: string): Promise<Dirent[]> {
  const entries = await readdir(join(root, folder), { withFileTypes: true }).catch((error) => {
    throw fileRefusal(join(root, folder), "read", error);
  });
  return folder ? entries : entries.filter(({ name }) => name !== STAGING);
}

/** Every file under `root`, in order. It follows no symbolic link, and enters nothing that is `excluded`. */
export async function listFiles(
  root: string,
  excluded?: (path: string) => boolean,
  read = readFolder,
): Promise<Listing> {
  const listing: Listing = { paths: [], skipped: [] };
  const skip = (path: string, reason: string): unknown => listing.skipped.push({ path, reason });
  const folders = [""];
  for (const folder of folders) {
    for (const entry of await read(root, folder)) {
      const path = folder ? `${folder}/${entry.name}` : entry.name;
      if (excluded?.(path)) skip(path, "it was excluded");
      else if (entry.name.includes("\uFFFD")) skip(path, "its name is not UTF-8; rename it");
      else if (entry.isFile()) listing.paths.push(path);
      else if (entry.isSymbolicLink()) skip(path, "it is a symbolic link, and Paceline follows none");
      else if (!entry.isDirectory()) skip(path, "it is not an ordinary file");
      else if (VERSION_CONTROL.has(entry.name)) skip(path, "it is the history of another tool");
      else folders.push(path);
    }
  }
  listing.paths.sort();
  return listing;
}
