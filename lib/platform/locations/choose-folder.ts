import { existsSync } from "node:fs";
import { mkdir, realpath } from "node:fs/promises";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { ne } from "drizzle-orm";
import { links } from "@/db/applications";
import type { ReadContext } from "@/lib/kernel/operations/operation";
import { Refusal } from "@/lib/text/refusal";
import { lockUntilCommit } from "@/lib/platform/runtime/advisory-locks";
import type { Config } from "@/lib/platform/runtime/config";
import { fileRefusal } from "./folder/inside";

export function defaultFolders(config: Config): string {
  return join(config.home, "locations");
}

export function isWithin(path: string, folder: string): boolean {
  return `${path}/`.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}

/** Where a path really leads, though its last parts may not exist yet. */
export async function realLocation(path: string): Promise<string> {
  return existsSync(path) ? realpath(path) : join(await realLocation(dirname(path)), basename(path));
}

/** Checks that a link may have this folder, makes it if need be, and answers its real path. */
export async function takeFolder(
  { tx, config, actor }: ReadContext,
  given: string,
  linkId: number | undefined,
  only?: "existing",
): Promise<string> {
  const refuse = (why: string): Refusal =>
    new Refusal("forbidden", "folder-not-allowed", `${given} cannot be a location: ${why}`, "folder");
  if (!isAbsolute(given)) throw refuse("give its full path, from /.");
  const folder = await realLocation(resolve(given));
  const defaults = await realLocation(defaultFolders(config));
  const isDefault = isWithin(folder, defaults) && folder !== defaults;
  const listed = await Promise.all(config.folders.map(realLocation));
  if (actor.systemUser === undefined && !isDefault && !listed.some((root) => isWithin(folder, root))) {
    throw refuse(`it is not under a folder that the operator has listed as "folders" in config.json.`);
  }
  const home = await realLocation(config.home);
  const inListedPartOfHome = listed.some(
    (root) => root !== home && isWithin(root, home) && isWithin(folder, root),
  );
  if (!isDefault && !inListedPartOfHome && (isWithin(folder, home) || isWithin(home, folder))) {
    throw refuse(
      `it would overlap Paceline's own data. Choose a folder under ${defaults}, or outside ${home}.`,
    );
  }

  await lockUntilCommit(tx, "folders");
  for (const { location } of await tx
    .select()
    .from(links)
    .where(ne(links.id, linkId ?? 0))) {
    if (location.kind !== "folder") continue;
    const taken = await realLocation(location.path);
    if (isWithin(folder, taken) || isWithin(taken, folder))
      throw refuse(`it overlaps ${location.path}, which another link has. Give each link its own folder.`);
  }
  if (only && !existsSync(folder)) throw refuse("there is no such folder. Move the files there first.");
  await mkdir(folder, { recursive: true }).catch((error) => {
    throw fileRefusal(folder, "written", error);
  });
  return folder;
}

/** A new folder under the data folder. One that a purged or renamed application left behind is not used again. */
export async function takeDefaultFolder(
  context: ReadContext,
  application: string,
  status: string,
): Promise<string> {
  await lockUntilCommit(context.tx, "folders");
  const usual = join(defaultFolders(context.config), application, status);
  let folder = usual;
  for (let number = 2; existsSync(folder); number++) folder = `${usual}-${number}`;
  return takeFolder(context, folder, undefined);
}
