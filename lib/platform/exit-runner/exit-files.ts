import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { ExitName } from "@/exits";
import { Refusal } from "@/lib/text/refusal";
import type { Config } from "@/lib/platform/runtime/config";
import { errorCode } from "@/lib/platform/runtime/system-error";
import { describeExit, findExit, pacName } from "./catalog";

function exitFolder({ home }: Config): string {
  return join(home, "exits");
}

/** The files in the operator's folder that are named for an exit. No other is ever loaded. */
export async function listExitFiles(config: Config): Promise<{ exit: ExitName; file: string }[]> {
  const files = await readdir(exitFolder(config)).catch((error) => {
    if (errorCode(error) === "ENOENT") return [];
    throw error;
  });
  return files.sort().flatMap((file) => {
    const exit = findExit(/^(.+)\.m?js$/i.exec(file)?.[1] ?? "");
    return exit ? { exit, file } : [];
  });
}

/** Its address has the time of its last change, so an edited file is loaded anew without a restart. */
export async function locateExit(config: Config, name: ExitName): Promise<string> {
  const [found, other] = (await listExitFiles(config)).filter(({ exit }) => exit === name);
  if (found && !other) {
    const path = join(exitFolder(config), found.file);
    return `${pathToFileURL(path).href}?changed=${(await stat(path)).mtimeMs}`;
  }
  throw new Refusal(
    "unavailable",
    "exit-file-missing",
    found && other
      ? `${describeExit(name)} has two files, ${found.file} and ${other.file}. The operator must remove one.`
      : `${describeExit(name)} has no file. The operator can put ${name}.mjs or ${pacName(name)}.mjs into "exits" in the data folder.`,
  );
}
