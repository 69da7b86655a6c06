import { chmod, chown, lstat } from "node:fs/promises";
import { join } from "node:path";
import { fileRefusal } from "./inside";

/** Gives a staged file the mode of the one that it will replace, and its group and owner where the system allows that. */
export async function keepPermissions(root: string, staging: string, path: string): Promise<void> {
  const staged = join(staging, path);
  const old = await lstat(join(root, path)).catch(() => undefined);
  if (!old?.isFile()) return;
  // Only root may give a file away, and others only to a group of their own.
  await chown(staged, old.uid, old.gid)
    .catch(() => chown(staged, -1, old.gid))
    .catch(() => {});
  // New contents must not inherit the right to run as the owner.
  await chmod(staged, old.mode & 0o777).catch((error) => {
    throw fileRefusal(join(root, path), "written", error);
  });
}
