import { findLink } from "@/lib/estate/applications/find";
import { hashOf } from "@/lib/platform/contents/packed";
import type { ListEntry } from "@/lib/text/formats/object-list";
import type { Location } from "@/lib/platform/locations/location";
import type { Workspace } from "@/lib/estate/objects/workspace";
import type { Database } from "@/lib/platform/runtime/database";
import type { Event } from "@/lib/estate/event-records/event";
import { listedClaims } from "./match-files";
import { openPresent } from "@/lib/estate/event-records/origin-commit";

// Approving and running an event both ask whether its files have changed since validation. For a large plan, a look at
// their time stamps answers that in a fraction of the time that reading them takes.

const FEWEST_FILES = 400;
/** Reading a file takes about as long as looking at this many stamps. */
const STAMPS_PER_READ = 4;

/** Whether a quick look at every file of the workspace costs less than a close one at so many. */
export function isMuchOf({ paths }: Workspace, files: number): boolean {
  return files >= Math.max(FEWEST_FILES, paths.length / STAMPS_PER_READ);
}

/** Call it before any file is read. Null where reading the listed files again would be as quick. */
export async function stampForList(workspace: Workspace, list: readonly ListEntry[]): Promise<string | null> {
  const { location, paths } = workspace;
  return isMuchOf(workspace, listedClaims(workspace, list).length) ? stampOf(location, paths) : null;
}

/** True if no file of the origin has changed, come or gone since validation. False says nothing. */
export async function isUntouched(db: Database, event: Event): Promise<boolean> {
  if (!event.originStamp) return false;
  const location = await openPresent(db, event, await findLink(db, event.application, event.from));
  return (await stampOf(location, (await location.list()).paths)) === event.originStamp;
}

/** Null if any file's stamp cannot be trusted, as when it has only just been written. */
async function stampOf(location: Location, paths: readonly string[]): Promise<string | null> {
  const stamps = await location.stamps(paths);
  return stamps.includes("") ? null : hashOf(Buffer.from([...paths, ...stamps].join("\n")));
}
