import { mkdirSync, writeFileSync } from "node:fs";
import { parentOf } from "@/lib/formats/relative-path";
import { unpackBatchAside } from "@/lib/contents/packed";
import type { WriteBatch } from "../location";
import { fileRefusal, requireSafePath } from "./inside";

/** Writes into a folder that Paceline has just made, so no file there is ever overwritten. */
export function newFileWriter(root: string): (path: string, bytes: Uint8Array, executable?: boolean) => void {
  const made = new Set([""]);
  return (path, bytes, executable) => {
    requireSafePath(path);
    try {
      const folder = parentOf(path);
      if (!made.has(folder)) mkdirSync(`${root}/${folder}`, { recursive: true });
      made.add(folder);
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
