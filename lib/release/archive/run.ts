import { archives } from "@/db/archive";
import { lockApplication } from "@/lib/release/steps/lock-application";
import { completeStep, type Run } from "@/lib/release/steps/run";
import { completeEvent, UNLOCKED } from "@/lib/release/steps/unlock";
import { COPIED, type Task } from "@/lib/platform/vocabulary/event-states";
import { counted } from "@/lib/text/formats/counted";
import type { Database } from "@/lib/platform/runtime/database";
import { writeArchiveFile } from "@/lib/release/old-versions/archive-file";
import { runFinalization } from "./finalize";
import { archivesOfPlan, loadArchivePlan, passOverKept } from "@/lib/release/old-versions/plan";
import { lockContents, purgeArchived, removeVersions } from "@/lib/release/old-versions/remove-versions";
import { readArchives, restoreVersions } from "@/lib/release/old-versions/restore-versions";
import { archiveWork } from "@/lib/estate/routes/archive-routes";
import { undoArchiveWork } from "./undo";

/** The run, finalization or undo of an event that has archive work. It makes and stages nothing, so it has steps 1, 6 and 7. */
export async function runArchiveWork(run: Run, task: Task): Promise<void> {
  const { event } = run;
  if (task.kind === "undo") return undoArchiveWork(run);
  if (event.state === "completed") return runFinalization(run);
  if (event.step < COPIED) {
    // A file that is away or damaged is refused here, and so leaves no lock behind.
    if (archiveWork(event) === "restore") await readArchives(run.db, await archivesOfPlan(run.db, event));
    await lockApplication(run);
    await completeStep(run, COPIED, (tx) => (archiveWork(event) === "archive" ? unload : takeOut)(tx, run));
  }
  await completeStep(run, UNLOCKED, (tx, audit) => completeEvent(tx, audit, event));
}

async function unload(tx: Database, { config, event }: Run): Promise<string> {
  const written = await writeArchiveFile(tx, config, event);
  await tx.insert(archives).values({ ...written, eventId: event.id, state: "unloaded" });
  return `${counted(event.objectCount, "version")} unloaded to ${written.file}, SHA-256 ${written.sha256}. They stay in CONTROL until the archive is finalized`;
}

async function takeOut(tx: Database, { actor, event }: Run): Promise<string> {
  const purges = archiveWork(event) === "purge";
  if (purges) await lockContents(tx);
  const versions = await loadArchivePlan(tx, event);
  if (archiveWork(event) === "restore") {
    await restoreVersions(tx, versions);
    return `${counted(versions.length, "version")} restored to CONTROL`;
  }
  const reason = [`Retired by ${event.name}`, event.description].filter(Boolean).join(": ");
  const removal = { username: actor.username as string, reason, retiredBy: event.id };
  if (!purges) {
    await purgeArchived(tx, versions, removal);
    return `${counted(versions.length, "version")} retired from ARCHIVE`;
  }
  const leaving = await passOverKept(tx, event, versions);
  await removeVersions(tx, event.application, leaving, { ...removal, state: "purged" });
  return `${counted(leaving.length, "version")} retired from CONTROL`;
}
