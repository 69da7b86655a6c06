import { open } from "node:fs/promises";
import { join } from "node:path";
import { parentOf } from "@/lib/text/formats/relative-path";
import { syncFileSystem } from "@/lib/platform/runtime/sync-file-system";
import { fileRefusal } from "./inside";

/** From here on, one sync of the file system is quicker than one of each file. */
const MANY_FILES = 200;

/** Writes these files or folders to disk, with every folder between them and `root`. */
export async function makeDurable(root: string, paths: readonly string[]): Promise<void> {
  try {
    if (paths.length >= MANY_FILES && (await syncFileSystem(root))) return;
    const all = new Set(paths);
    for (const path of all) all.add(parentOf(path));
    const waiting = [...all];
    const syncInTurn = async (): Promise<void> => {
      for (let path = waiting.pop(); path !== undefined; path = waiting.pop()) {
        const file = await open(join(root, path), "r");
        await file.sync().finally(() => file.close());
      }
    };
    await Promise.all([syncInTurn(), syncInTurn(), syncInTurn(), syncInTurn()]);
  } catch (error) {
    throw fileRefusal(root, "written", error);
  }
}
