import { sql } from "drizzle-orm";
import type { Event } from "@/lib/estate/event-records/event";
import { kindOf } from "@/lib/estate/routes/route-kinds";
import { type Database, rows } from "@/lib/platform/runtime/database";
import type { Finding } from "@/lib/platform/vocabulary/finding";
import { loadArchivePlan, obstacleFor, type PlannedVersion } from "@/lib/release/old-versions/plan";
import { nameOf } from "@/lib/release/old-versions/standing";
import { raise } from "@/lib/text/findings";

/** `goesOn` says what becomes of a version that must stay, if the event may run all the same. */
function describeKept(
  event: Event,
  planned: PlannedVersion[],
  goesOn: (version: PlannedVersion) => string | false = () => false,
): Finding[] {
  return planned.flatMap((version): Finding | [] => {
    const moved = version.archiveId !== version.plannedFrom;
    const why =
      obstacleFor(event, version) ?? (moved ? "it has been archived anew since the validation" : null);
    if (!why) return [];
    const harmless = goesOn(version);
    const next =
      harmless ||
      `Take it out of the list${version.place === "control" ? " or end what keeps it" : ""}, and validate again.`;
    return {
      ...raise("version-kept", harmless !== false),
      objectId: version.objectId,
      message: `${nameOf(version)} cannot be ${kindOf(event).oldVersions}: ${why}. ${next}`,
    };
  });
}

export async function findKeptVersions(db: Database, event: Event): Promise<Finding[]> {
  return describeKept(event, await loadArchivePlan(db, event));
}

/** Writing a version to a file does no harm, and the finalization passes over what is needed by then. */
export async function findKeptFromArchive(db: Database, event: Event): Promise<Finding[]> {
  return describeKept(
    event,
    await loadArchivePlan(db, event),
    ({ named, place }) =>
      !named &&
      place === "control" &&
      "It is written to the file, and stays in CONTROL as long as that holds.",
  );
}

/** As in PAC, a retirement from CONTROL goes on without what must stay, provided that anything is left. */
export async function findKeptFromRetirement(db: Database, event: Event): Promise<Finding[]> {
  const planned = await loadArchivePlan(db, event);
  const passesOver = planned.some((version) => !obstacleFor(event, version));
  return describeKept(event, planned, () => passesOver && "The run passes over it as long as that holds.");
}

/** Versions that an undo of what test or production holds now would bring back. */
export async function findLostUndos(db: Database, event: Event): Promise<Finding[]> {
  const needed = await rows<{
    objectId: number;
    name: string;
    version: number;
    event: string;
    status: string;
  }>(
    db,
    sql`select o.id as "objectId", o.name, v.number as version, later.name as event, s.name as status
        from archive_entries e join versions v on v.id = e.version_id join objects o on o.id = v.object_id
          join placements p on p.version_id = v.id join statuses s on s.id = p.status_id and s.type in ('test', 'production')
          join events later on later.id = p.closed_by and later.state = 'completed'
        where e.event_id = ${event.id} and exists (
          select from placements where object_id = o.id and status_id = s.id and closed_at is null and opened_by = later.id)`,
  );
  return needed.map(({ objectId, name, version, event: later, status }) => ({
    ...raise("undo-lost"),
    objectId,
    message: `Without version ${version} of ${name}, ${later} can no longer be undone in ${status}. Take it out of the list, or archive it instead.`,
  }));
}
