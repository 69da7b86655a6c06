import { closeSync, existsSync, fstatSync, openSync, readSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { sql } from "drizzle-orm";
import { isWithin, realLocation } from "@/lib/platform/locations/choose-folder";
import { fileRefusal } from "@/lib/platform/locations/folder/inside";
import { listFiles } from "@/lib/platform/locations/folder/list-files";
import { type Database, rows } from "@/lib/platform/runtime/database";
import { errorCode } from "@/lib/platform/runtime/system-error";
import type { Part } from "./backup-file";

const PIECE = 2 ** 20;

/** Nothing where the file is not there. A developer or a run may have removed it since it was listed. */
function* fileParts(file: string, path: string): Generator<Part> {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, "r");
    const { size, mode } = fstatSync(descriptor);
    yield { kind: "file", path, mode: mode & 0o777 };
    for (let left = size, read = 1; left > 0 && read > 0; left -= read) {
      const piece = Buffer.allocUnsafe(Math.min(left, PIECE));
      read = readSync(descriptor, piece);
      yield piece.subarray(0, read);
    }
  } catch (error) {
    if (errorCode(error) === "ENOENT") return;
    throw fileRefusal(file, "read", error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

async function* folderParts(folder: string, path: string, notes: string[]): AsyncGenerator<Part> {
  const list = (): ReturnType<typeof listFiles> => listFiles(folder);
  // A folder within may go while it is being listed.
  const { paths, skipped } = await list().catch(list).catch(list);
  yield { kind: "folder", path };
  for (const each of skipped) notes.push(`${join(folder, each.path)} is not in the backup: ${each.reason}.`);
  for (const each of paths) yield* fileParts(join(folder, each), `${path}/${each}`);
}

/** Folder locations, archives and work files, wherever they are; then the operator's own files. */
export async function* savedFiles(db: Database, home: string, notes: string[]): AsyncGenerator<Part> {
  const places = await rows<{ was: string; usual: string }>(
    db,
    sql`select location ->> 'path' as was, 'locations' as usual from links where location ->> 'kind' = 'folder'
        union select file, 'archives' from archives where state <> 'purged'
        union select file, 'work-files' from sent_files order by 2 desc, 1`,
  );
  const homes = [home, await realLocation(home)];
  let number = 0;
  const placeFor = (was: string, usual: string): string => {
    const folder = `${usual}/outside-${++number}`;
    // An earlier restore may have given that name away.
    const isTaken = places.some((each) => homes.some((root) => isWithin(each.was, join(root, folder))));
    return isTaken ? placeFor(was, usual) : `${folder}/${basename(was)}`;
  };
  for (const { was, usual } of places) {
    const root = homes.find((each) => isWithin(was, each));
    const path = root ? relative(root, was) : placeFor(was, usual);
    yield { kind: "place", was, path, outside: !root };
    if (!existsSync(was)) notes.push(`${was} is not in the backup: it does not exist.`);
    else if (usual === "locations") yield* folderParts(was, path, notes);
    else yield* fileParts(was, path);
  }
  if (existsSync(join(home, "exits"))) yield* folderParts(join(home, "exits"), "exits", notes);
  yield* fileParts(join(home, "config.json"), "config.json");
}
