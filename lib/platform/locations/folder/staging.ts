import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { lstat, readdir, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { Refusal } from "@/lib/text/refusal";
import { errorCode } from "@/lib/platform/runtime/system-error";
import { fileRefusal, STAGING } from "./inside";

// Each runner stages under a name of its own and discards what others staged, so one that stalled and was taken over
// has nothing left to rename. A staging folder goes whole and is never made again, so no runner places only a part
// of its files.

export interface Folders {
  root: string;
  staging: string;
}

export function newStagingName(root: string): string {
  return join(root, STAGING, randomBytes(4).toString("hex"));
}

export function requireStaged({ root, staging }: Folders): void {
  if (existsSync(staging)) return;
  throw new Refusal(
    "conflict",
    "staging-gone",
    `The files that were staged in ${root} have gone: another process has taken over, or they were removed. Try again.`,
  );
}

/** Each writer's folder is renamed first. So one that is still at work has all of its files or none, never a part. */
export async function discardStaging(root: string): Promise<void> {
  const all = join(root, STAGING);
  const unlessGone = (error: unknown): undefined => {
    if (errorCode(error) !== "ENOENT") throw fileRefusal(all, "removed", error);
  };
  const found = await lstat(all).catch(unlessGone);
  if (!found) return;
  const writers = found.isDirectory() ? await readdir(all).catch(unlessGone) : [];
  for (const name of writers ?? []) await rename(join(all, name), newStagingName(root)).catch(unlessGone);
  await rm(all, { recursive: true, force: true }).catch(unlessGone);
}
