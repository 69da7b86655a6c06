import { mkdirSync, writeFileSync } from "node:fs";
import { parentOf } from "@/lib/text/formats/relative-path";
import { unpackBatchAside } from "@/lib/platform/contents/packed";
import { errorCode } from "@/lib/platform/runtime/system-error";
import type { WriteBatch } from "../location";
import { fileRefusal, requireSafePath } from "./inside";

/**
 * Writes into a folder that Paceline has just made, so no file there is ever overwritten. If that folder goes, it is not
 * made again: the files so far have gone with it.
 */
export function newFileWriter(root: string): (path: string, bytes: Uint8Array, executable?: boolean) => void {
  const made = new Set([""]);
  const make = (folder: string): void => {
    if (made.has(folder)) return;
    make(parentOf(folder));
    try {
      mkdirSync(`${root}/${folder}`);
    } catch (error) {
      if (errorCode(error) !== "EEXIST") throw error;
    }
    made.add(folder);
  };
  return (path, bytes, executable) => {
    requireSafePath(path);
    try {
      make(parentOf(path));
      writeFileSync(`${root}/${path}`, bytes, { flag: "wx", mode: executable ? 0o777 : 0o666 });
    } catch (error) {
      throw fileRefusal(`${root}/${path}`, "written", error);
    }
  };
}

/** Answers the paths that it wrote. */
export async function writeFiles({
  root,
  contents,
  paths,
  executables,
}: WriteBatch & { root: string }): Promise<string[]> {
  const write = newFileWriter(root);
  for (const [at, bytes] of (await unpackBatchAside(contents)).entries()) {
    for (const path of paths[at] ?? []) write(path, bytes, executables.includes(path));
  }
  return paths.flat();
}
