import { lstatSync } from "node:fs";
import { join } from "node:path";
import { parentOf, pathFault } from "@/lib/text/formats/relative-path";
import { Refusal } from "@/lib/text/refusal";
import { describeError } from "@/lib/platform/runtime/system-error";

export const STAGING = ".paceline-staging";

export function requireSafePath(path: string): void {
  const fault = pathFault(path);
  if (fault)
    throw new Refusal("invalid", "bad-path", `The path ${JSON.stringify(path)} is refused: ${fault}.`);
}

/**
 * Tells whether the folder that holds a path exists under `root`. It refuses a path that leads outside, by
 * its name or through a symbolic link. Each folder is looked at once.
 */
export function folderChecker(root: string): (path: string) => boolean {
  const known = new Map([["", true]]);
  const exists = (folder: string): boolean => {
    let answer = known.get(folder);
    if (answer === undefined) {
      const found = exists(parentOf(folder))
        ? lstatSync(join(root, folder), { throwIfNoEntry: false })
        : undefined;
      if (found && !found.isDirectory()) throw notAFolder(join(root, folder), found.isSymbolicLink());
      known.set(folder, (answer = found !== undefined));
    }
    return answer;
  };
  return (path) => {
    requireSafePath(path);
    return exists(parentOf(path));
  };
}

export function notAFolder(path: string, isLink: boolean): Refusal {
  const what = isLink
    ? "a symbolic link, and Paceline follows none inside a location"
    : "a file, where a folder is needed";
  return new Refusal(
    "unavailable",
    "not-a-folder",
    `${path} is ${what}. Put a real folder there, or remove it.`,
  );
}

export function fileRefusal(path: string, verb: "read" | "written" | "removed", error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  return new Refusal(
    "unavailable",
    "file-system-failed",
    `${path} cannot be ${verb}: ${describeError(error)}. Mend that and try again.`,
  );
}
