import { eq, sql } from "drizzle-orm";
import { archiveEntries } from "@/db/archive";
import { bundleFiles } from "@/lib/platform/uploads/write-bundle";
import { type Event, findEvent, report } from "@/lib/estate/event-records/event";
import type { Finding } from "@/lib/platform/vocabulary/finding";
import { replaceFindings } from "@/lib/estate/event-records/stored-findings";
import { counted } from "@/lib/text/formats/counted";
import { Refusal } from "@/lib/text/refusal";
import { type Database, rows, table } from "@/lib/platform/runtime/database";
import { findArchive } from "./archive";
import { archivedVersions } from "./archive-file";
import { archiveWork } from "@/lib/estate/routes/archive-routes";
import { type Listed, matchList, nameOf, obstacle, type Standing, standings, withReasons } from "./standing";

const done = { archive: "archived", restore: "restored", retire: "retired", purge: "retired" };

function doneBy(event: Event): string {
  return done[archiveWork(event) ?? "archive"];
}

/** Where the versions that the event takes must be. */
function placeOf(event: Event): Standing["place"] {
  return event.from.type === "control" ? "control" : "archived";
}

/** Why the event cannot take a version. Retention keeps nothing from being restored. */
export function obstacleFor(event: Event, version: Standing): string | null {
  if (archiveWork(event) === "restore" && version.place === "archived") return null;
  return obstacle(version, placeOf(event));
}

/** Ranges take what may go. A version that the list names is planned either way, and a finding says what holds it. */
export async function planArchiveWork(
  tx: Database,
  event: Event,
): Promise<{ count: number; emptyRanges: string[] }> {
  const { archiveEvent } = event.options;
  const archive = archiveEvent ? await findArchive(tx, await findEvent(tx, archiveEvent)) : undefined;
  const why = (version: Standing): string | null =>
    obstacleFor(event, version) ??
    (archive && version.archiveId !== archive.eventId ? `it was not archived by ${archiveEvent}` : null);
  const listed = await matchList(tx, event.application, event.list, {
    removes: archiveWork(event) !== "restore",
  });
  const planned = listed.filter((version) => !why(version) || (version.named && obstacleFor(event, version)));
  if (planned.length === 0) {
    const advice =
      archiveWork(event) === "restore"
        ? "Change the list."
        : `Change the list, or the retention rules ("paceline archive retention ${event.application.name}").`;
    throw new Refusal(
      "conflict",
      `No version in the list can be ${doneBy(event)}: ${withReasons(listed, why)}. ${advice}`,
      "list",
    );
  }

  await discardArchivePlan(tx, event);
  const entries = planned.map(({ id, named, archiveId }) => ({ id, named, archiveId }));
  await tx.execute(sql`
    insert into archive_entries (event_id, version_id, named, archive_id)
    select ${event.id}, id, named, "archiveId" from ${table("p", entries, { id: "int", named: "boolean", archiveId: "int" })}`);
  if (archiveWork(event) === "archive") await bundleFiles(tx, await archivedVersions(tx, event));
  const place = placeOf(event);
  const left = listed.filter((version) => version.place === place && !version.named && why(version));
  if (left.length > 0)
    await report(
      tx,
      event,
      "info",
      `Left out ${counted(left.length, "version")}: ${withReasons(left, why)}.`,
    );
  return { count: planned.length, emptyRanges: [] };
}

export async function discardArchivePlan(tx: Database, event: Event): Promise<void> {
  await tx.delete(archiveEntries).where(eq(archiveEntries.eventId, event.id));
}

export async function archivesOfPlan(db: Database, event: Event): Promise<(number | null)[]> {
  const found = await db
    .selectDistinct({ id: archiveEntries.archiveId })
    .from(archiveEntries)
    .where(eq(archiveEntries.eventId, event.id));
  return found.map(({ id }) => id);
}

/** The plan's versions as they stand now, each with the archive that the plan takes it from. */
export async function loadArchivePlan(
  db: Database,
  event: Event,
): Promise<(Listed & { plannedFrom: number | null })[]> {
  return rows(
    db,
    sql`select s.*, e.named, e.archive_id as "plannedFrom" from (${await standings(db, event.application)}) s
        join archive_entries e on e.version_id = s.id and e.event_id = ${event.id} order by s.name, s.type, s.version`,
  );
}

export async function checkArchiveWork(tx: Database, event: Event): Promise<void> {
  const unloads = archiveWork(event) === "archive";
  const planned = await loadArchivePlan(tx, event);
  // As in PAC, a retirement from CONTROL goes on without what must stay, provided that anything is left.
  const passesOver = event.retiresVersions && planned.some((version) => !obstacleFor(event, version));
  const findings = planned.flatMap((version): Finding | [] => {
    const moved = version.archiveId !== version.plannedFrom;
    const why =
      obstacleFor(event, version) ?? (moved ? "it has been archived anew since the validation" : null);
    if (!why) return [];
    // Writing a version to a file does no harm, and the finalization passes over what is needed by then.
    const harmless = passesOver || (unloads && !version.named && version.place === "control");
    const next = passesOver
      ? "The run passes over it as long as that holds."
      : harmless
        ? "It is written to the file, and stays in CONTROL as long as that holds."
        : `Take it out of the list${version.place === "control" ? " or end what keeps it" : ""}, and validate again.`;
    return {
      code: "version-kept",
      severity: harmless ? "warning" : "error",
      objectId: version.objectId,
      message: `${nameOf(version)} cannot be ${doneBy(event)}: ${why}. ${next}`,
    };
  });
  await replaceFindings(
    tx,
    event,
    event.retiresVersions ? [...findings, ...(await findLostUndos(tx, event))] : findings,
  );
}

/** Versions that an undo of what test or production holds now would bring back. */
async function findLostUndos(db: Database, event: Event): Promise<Finding[]> {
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
    code: "undo-lost",
    severity: "warning",
    objectId,
    message: `Without version ${version} of ${name}, ${later} can no longer be undone in ${status}. Take it out of the list, or archive it instead.`,
  }));
}

/** Those of the plan's versions that may leave now. The event's report says why the others stay. */
export async function passOverKept(
  tx: Database,
  event: Event,
  planned: readonly Standing[],
): Promise<Standing[]> {
  const kept = planned.filter((version) => obstacleFor(event, version));
  await report(
    tx,
    event,
    "warning",
    kept.map((version) => `${nameOf(version)} was passed over: ${obstacleFor(event, version)}.`),
  );
  return planned.filter((version) => !obstacleFor(event, version));
}
