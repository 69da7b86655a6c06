import { auditOf, type Event, report, updateEvent } from "@/lib/estate/event-records/event";
import type { Database } from "@/lib/platform/runtime/database";
import { COPIED } from "@/lib/platform/vocabulary/event-states";
import { planOldVersions } from "@/lib/release/old-versions/plan";
import { readArchives } from "@/lib/release/old-versions/restore-versions";
import type { Standing } from "@/lib/release/old-versions/standing";
import type { EventKind } from "@/lib/release/plan/event-kind";
import { openVersions } from "@/lib/release/plan/origin";
import { lockApplication, lockFault } from "@/lib/release/steps/lock-application";
import { completeStep, inTransaction, type Run } from "@/lib/release/steps/run";
import { completeEvent, UNLOCKED } from "@/lib/release/steps/unlock";
import { refuseIf } from "@/lib/text/refusal";

/** What sets one kind of work on old versions apart. Each function answers with words for the event's report. */
interface Work {
  /** Comes before the application is locked, so a refusal here leaves no lock behind. */
  prepare?(run: Run): Promise<unknown>;
  /** Step 6. Such an event makes and stages nothing, so it has only the steps 1, 6 and 7. */
  carryOut(tx: Database, run: Run): Promise<string>;
  /** The versions that an undo would act on: those that are still as the event left them. */
  reversible(db: Database, event: Event): Promise<Standing[]>;
  reverse(tx: Database, run: Run, versions: Standing[]): Promise<string>;
  /** The undo's preview shows the versions as coming back, and not as leaving. */
  bringsBack?: true;
}

export function movesOldVersions(work: Work): EventKind {
  return {
    openOrigin: openVersions,
    plan: planOldVersions,
    async run(run) {
      if (run.event.step < COPIED) {
        await work.prepare?.(run);
        await lockApplication(run);
        await completeStep(run, COPIED, (tx) => work.carryOut(tx, run));
      }
      await completeStep(run, UNLOCKED, (tx, audit) => completeEvent(tx, audit, run.event));
    },
    async planUndo(db, event) {
      const target = (await work.reversible(db, event)).map(({ objectId, name, type, version }) => ({
        object_id: objectId,
        name,
        type,
        placed: work.bringsBack ? null : version,
        restored: work.bringsBack ? version : null,
        version_id: null,
        with_source: null,
        with_loadable: null,
      }));
      return { target, origin: [], replacedBy: [], taken: [], rewrites: [] };
    },
    undo: (run) => undoWork(run, work),
  };
}

/** It is all in the database, so one transaction does it. */
function undoWork(run: Run, work: Work): Promise<void> {
  const { event } = run;
  const username = run.actor.username as string;
  return inTransaction(run, async (tx, audit) => {
    refuseIf(await lockFault(tx, event));
    const outcome = await work.reverse(tx, run, await work.reversible(tx, event));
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

/** A version is left to an archive only once that has been read back. */
export async function readBack(tx: Database, versions: readonly Standing[]): Promise<void> {
  await readArchives(
    tx,
    versions.map(({ archiveId }) => archiveId),
  );
}
