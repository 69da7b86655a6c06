import { existsSync } from "node:fs";
import { dirname, join } from "node:path";

function findRoot(folder: string): string {
  if (existsSync(join(folder, "bin", "paceline.js"))) return folder;
  if (folder === dirname(folder)) throw new Error("Paceline's own folder was not found");
  return findRoot(dirname(folder));
}

/** Where Paceline is installed. This file runs both from `lib/` and bundled into `dist/`. */
export const packageRoot: string = findRoot(import.meta.dirname);
