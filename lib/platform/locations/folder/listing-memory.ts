import { type Dirent, statfsSync } from "node:fs";
import { LRUCache } from "lru-cache";
import type { Listing } from "../location";
import { listFiles, readFolder } from "./list-files";
import { stampOf } from "./stamp-files";

/** Linux's numbers for ext4, XFS, Btrfs, ZFS, tmpfs and overlayfs. A share may get a file and leave its folder's time. */
const STAMP_THEIR_FOLDERS = new Set([0xef53, 0x58465342, 0x9123683e, 0x2fc12fc1, 0x01021994, 0x794c7630]);
const MOST_PATHS = 150_000;

interface SeenFolder {
  folder: string;
  stamp: string;
  entries: string;
}

const listings = new LRUCache<string, { listing: Listing; folders: SeenFolder[] }>({ maxSize: MOST_PATHS });

function describe(entries: readonly Dirent[]): string {
  const kindOf = (entry: Dirent): string =>
    entry.isFile() ? "f" : entry.isDirectory() ? "d" : entry.isSymbolicLink() ? "l" : "?";
  return entries.map((entry) => kindOf(entry) + entry.name).join("/");
}

function stampsItsFolders(path: string): boolean {
  try {
    return process.platform === "linux" && STAMP_THEIR_FOLDERS.has(statfsSync(path).type);
  } catch {
    return false;
  }
}

/** The stamp is taken first, so that a change during the reading shows the next time. */
async function lookInto(root: string, folder: string): Promise<[SeenFolder, Dirent[]]> {
  const path = `${root}/${folder}`;
  const stamp = stampsItsFolders(path) ? stampOf(path, Date.now()) : "";
  const entries = await readFolder(root, folder);
  return [{ folder, stamp, entries: describe(entries) }, entries];
}

async function isUnchanged(root: string, folders: readonly SeenFolder[]): Promise<boolean> {
  const now = Date.now();
  for (const seen of folders) {
    if (seen.stamp && seen.stamp === stampOf(`${root}/${seen.folder}`, now)) continue;
    // An editor that saves by renaming changes the stamp, and leaves the same names.
    const [again] = await lookInto(root, seen.folder).catch(() => []);
    if (again?.entries !== seen.entries) return false;
    seen.stamp = again.stamp;
  }
  return true;
}

/** What `listFiles` answers. While no file comes or goes it is the very same object, so nobody may change it. */
export async function listFilesAgain(root: string): Promise<Listing> {
  const earlier = listings.get(root);
  if (earlier && (await isUnchanged(root, earlier.folders))) return earlier.listing;
  const folders: SeenFolder[] = [];
  const listing = await listFiles(root, undefined, async (_, folder) => {
    const [seen, entries] = await lookInto(root, folder);
    folders.push(seen);
    return entries;
  });
  listings.set(root, { listing, folders }, { size: listing.paths.length + folders.length });
  return listing;
}
