import { lstatSync } from "node:fs";

/** Some file systems keep times to two seconds. A file as young as that could change again and keep its stamp. */
const SETTLED_MILLISECONDS = 2500;

/** Empty if it cannot be trusted. Whatever writes to a file changes its ctime, and no program can set that back. */
export function stampOf(path: string, now: number): string {
  try {
    const { ctimeMs, size, ino } = lstatSync(path);
    return ctimeMs < now - SETTLED_MILLISECONDS ? `${ctimeMs} ${size} ${ino}` : "";
  } catch {
    // Reading the file will say what is wrong.
    return "";
  }
}

/** A line for each line of `paths`. */
export function stampFiles({ root, paths }: { root: string; paths: string }): string {
  const now = Date.now();
  return paths
    .split("\n")
    .map((path) => stampOf(`${root}/${path}`, now))
    .join("\n");
}
