import { sql } from "drizzle-orm";
import { auditOf, type Event, report, updateEvent } from "@/lib/estate/event-records/event";
import { lockFault } from "@/lib/release/steps/lock-application";
import { inTransaction, type Run } from "@/lib/release/steps/run";
import type { UndoPlan } from "@/lib/release/runner/undo-plan";
import { counted } from "@/lib/text/formats/counted";
import { Refusal, refuseIf } from "@/lib/text/refusal";
import { type Database, rows } from "@/lib/platform/runtime/database";
import { findArchive, updateArchive } from "@/lib/release/old-versions/archive";
import { loadArchivePlan } from "@/lib/release/old-versions/plan";
import { lockContents, removeVersions } from "@/lib/release/old-versions/remove-versions";
import { readArchives, restoreVersions } from "@/lib/release/old-versions/restore-versions";
import { retiredForGoodFault } from "@/lib/release/old-versions/retire-versions";
import { archiveWork } from "@/lib/estate/routes/archive-routes";
import { type Standing, withReasons } from "@/lib/release/old-versions/standing";

/** The versions that are still as the event left them, each with the archive that has it. */
async function reversible(db: Database, event: Event): Promise<Standing[]> {
  refuseIf(retiredForGoodFault(event));
  const planned = await loadArchivePlan(db, event);
  const work = archiveWork(event);
  if (work === "archive")
    return planned.filter(({ place, archiveId }) => place === "archived" && archiveId === event.id);
  if (work === "retire") {
    const retired = await rows<{ id: number }>(
      db,
      sql`select version_id as id from removed_versions where retired_by = ${event.id}`,
    );
    const ids = new Set(retired.map(({ id }) => id));
    return planned.filter(({ id }) => ids.has(id));
  }
  const restored = planned.filter(({ place }) => place === "control");
  const needed = restored.filter((version) => version.needed);
  if (needed.length > 0)
    throw new Refusal(
      "conflict",
      `${event.name} cannot be undone, since what it restored is needed now: ${withReasons(needed, (version) => version.needed)}.`,
    );
  return restored.map((version) => ({ ...version, archiveId: version.plannedFrom }));
}

export async function planArchiveUndo(db: Database, event: Event): Promise<UndoPlan> {
  const comesBack = archiveWork(event) === "retire";
  const target = (await reversible(db, event)).map(({ objectId, name, type, version }) => ({
    object_id: objectId,
    name,
    type,
    placed: comesBack ? null : version,
    restored: comesBack ? version : null,
    version_id: null,
    with_source: null,
    with_loadable: null,
  }));
  return { target, origin: [], replacedBy: [], taken: [], rewrites: [] };
}

/** It is all in the database, so one transaction does it. */
export function undoArchiveWork(run: Run): Promise<void> {
  const { event } = run;
  const username = run.actor.username as string;
  return inTransaction(run, async (tx, audit) => {
    refuseIf(await lockFault(tx, event));
    const outcome = await reverse(tx, event, username);
    await updateEvent(tx, event, {
      state: "backed-out",
      locked: false,
      task: null,
      failure: null,
      undoneBy: username,
      undoneAt: new Date(),
    });
    await report(tx, event, "info", `Undone by ${username}: ${outcome}.`);
    audit(auditOf(event, "undone", { outcome }));
  });
}

async function reverse(tx: Database, event: Event, username: string): Promise<string> {
  const versions = await reversible(tx, event);
  if (archiveWork(event) === "archive") {
    await restoreVersions(tx, versions);
    const archive = await findArchive(tx, event);
    if (archive.state !== "purged") await updateArchive(tx, archive, { state: "undone" });
    return `${counted(versions.length, "version")} back in CONTROL`;
  }

  // A version is left to an archive only once that has been read back.
  await readArchives(
    tx,
    versions.map(({ archiveId }) => archiveId),
  );
  if (archiveWork(event) === "retire") {
    await tx.execute(
      sql`update removed_versions set state = 'archived', retired_by = null, reason = '', username = ${username}, at = now()
          where retired_by = ${event.id}`,
    );
  } else {
    await lockContents(tx);
    await removeVersions(tx, event.application, await reversible(tx, event), { state: "archived", username });
  }
  return `${counted(versions.length, "version")} back in ARCHIVE`;
}
