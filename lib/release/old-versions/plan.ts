import { eq, sql } from "drizzle-orm";
import { archiveEntries } from "@/db/archive";
import { type Event, findEvent, report } from "@/lib/estate/event-records/event";
import { kindOf } from "@/lib/estate/routes/route-kinds";
import { type Database, rows, table } from "@/lib/platform/runtime/database";
import type { PlanOutcome } from "@/lib/release/plan/event-kind";
import { counted } from "@/lib/text/formats/counted";
import { Refusal } from "@/lib/text/refusal";
import { findArchive } from "./archive";
import { type Listed, matchList, nameOf, obstacle, type Standing, standings, withReasons } from "./standing";

/** Where the versions that the event takes must be. */
function placeOf(event: Event): Standing["place"] {
  return event.from.type === "control" ? "control" : "archived";
}

function isRestore(event: Event): boolean {
  return kindOf(event).name === "restore";
}

/** Why the event cannot take a version. Retention keeps nothing from being restored. */
export function obstacleFor(event: Event, version: Standing): string | null {
  if (isRestore(event) && version.place === "archived") return null;
  return obstacle(version, placeOf(event));
}

/** Ranges take what may go. A version that the list names is planned either way, and a finding says what holds it. */
export async function planOldVersions(tx: Database, event: Event): Promise<PlanOutcome> {
  const { archiveEvent } = event.options;
  const archive = archiveEvent ? await findArchive(tx, await findEvent(tx, archiveEvent)) : undefined;
  const why = (version: Standing): string | null =>
    obstacleFor(event, version) ??
    (archive && version.archiveId !== archive.eventId ? `it was not archived by ${archiveEvent}` : null);
  const listed = await matchList(tx, event.application, event.list, {
    removes: !isRestore(event),
  });
  const planned = listed.filter((version) => !why(version) || (version.named && obstacleFor(event, version)));
  if (planned.length === 0) {
    const advice = isRestore(event) ? "Change the list." : "Change the list, or the retention rules.";
    throw new Refusal(
      "conflict",
      "retained-versions",
      `No version in the list can be ${kindOf(event).oldVersions}: ${withReasons(listed, why)}. ${advice}`,
      "list",
    ).about({ application: event.application.name });
  }

  await discardArchivePlan(tx, event);
  const entries = planned.map(({ id, named, archiveId }) => ({ id, named, archiveId }));
  await tx.execute(sql`
    insert into archive_entries (event_id, version_id, named, archive_id)
    select ${event.id}, id, named, "archiveId" from ${table("p", entries, { id: "int", named: "boolean", archiveId: "int" })}`);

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

export type PlannedVersion = Listed & { plannedFrom: number | null };

/** The plan's versions as they stand now, each with the archive that the plan takes it from. */
export async function loadArchivePlan(db: Database, event: Event): Promise<PlannedVersion[]> {
  return rows(
    db,
    sql`select s.*, e.named, e.archive_id as "plannedFrom" from (${await standings(db, event.application)}) s
        join archive_entries e on e.version_id = s.id and e.event_id = ${event.id} order by s.name, s.type, s.version`,
  );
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
