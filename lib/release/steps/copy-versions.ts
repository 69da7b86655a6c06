import { sql } from "drizzle-orm";
import { linkIfAny } from "@/lib/estate/applications/find";
import { CONTROL, isWorkspace } from "@/lib/platform/vocabulary/status-types";
import { readsLocation, retires, takesFiles, targetOf } from "@/lib/estate/routes/route-kinds";
import { findOverwrites, overwriteCodes } from "@/lib/release/findings/overwritten-files";
import { errorsFault, openErrors, replaceFindings } from "@/lib/estate/event-records/stored-findings";
import { counted } from "@/lib/text/formats/counted";
import { commitChanges, stageChanges } from "@/lib/platform/locations/file-changes";
import { recordLogs } from "@/lib/release/requests/record-logs";
import { heldVersion, place, placeInForm, type Stamp, stampNow, unplace } from "@/lib/estate/placements/placements";
import { Refusal } from "@/lib/text/refusal";
import { type Database, noteManyRows } from "@/lib/platform/runtime/database";
import {
  placementsAtDestination,
  placementsAtOrigin,
  planDestination,
  plannedPlacements,
  type Rewrite,
} from "@/lib/release/plan/destination-files";
import { auditOf, type Event } from "@/lib/estate/event-records/event";
import { COPIED, STAGED } from "@/lib/platform/vocabulary/event-states";
import { closeJournals, openJournal, recordRewrite } from "./journal";
import { completeStep, inTransaction, type Run } from "./run";

/** Steps 5 and 6. The files are durable before the placements say that they are there. */
export async function stageAndCopy(run: Run): Promise<void> {
  const { db, event } = run;
  const rewrite = await journalDestination(run);
  if (rewrite instanceof Refusal) throw rewrite;

  if (rewrite) await stageChanges(db, rewrite.location, rewrite.changes);
  await completeStep(run, STAGED, async () =>
    rewrite
      ? `${counted(rewrite.changes.length, "file")} to change in ${rewrite.location.shownAs}`
      : `${targetOf(event).name} has no files here`,
  );

  // The disk writes while the placements are made. Any earlier, and the commit above would queue behind the files.
  const durable = rewrite?.location.stagedDurably();
  durable?.catch(() => {});
  await completeStep(run, COPIED, async (tx) => {
    await placePlan(tx, event, await stampNow(tx, event.id));
    await noteManyRows(tx, event.objectCount, takesFiles(event) ? undefined : "placements");
    await durable;
    await closeJournals(tx, event);
    if (rewrite) {
      await commitChanges(tx, rewrite.location, rewrite.changes);
      await recordRewrite(tx, event, rewrite, "deploy");
    }
    return `${counted(event.objectCount, "object")} ${retires(event) ? "retired from" : "now in"} ${targetOf(event).name}`;
  });
}

/** A resumed run may come here days after step 1, so the files are looked at once more. */
function journalDestination(run: Run): Promise<Rewrite | Refusal | undefined> {
  const { event } = run;
  return inTransaction(run, async (tx, audit) => {
    const rewrite = await planDestination(tx, event);
    await replaceFindings(tx, event, await findOverwrites(tx, event, rewrite), overwriteCodes);
    const errors = await openErrors(tx, event);
    audit(auditOf(event, "checked", { errors: errors.length }));
    if (errors.length > 0) return errorsFault(event, "run", errors);
    if (rewrite) await openJournal(tx, audit, event, rewrite, "deploy");
    return rewrite;
  });
}

export async function placePlan(tx: Database, event: Event, stamp: Stamp): Promise<void> {
  await recordLogs(tx, event, stamp.at);
  if (retires(event))
    return unplace(
      tx,
      stamp,
      event.from.id,
      sql`select object_id from plan_entries where event_id = ${event.id}`,
    );

  const link = await linkIfAny(tx, event.application, event.to);
  await placeInForm(tx, stamp, event.to.id, await placementsAtDestination(tx, event, link));
  if (takesFiles(event) && event.to.id !== CONTROL) {
    const becomesLatest = sql`(v.creates or ${heldVersion(sql`v.object_id`, CONTROL)} is null)`;
    await place(tx, stamp, CONTROL, plannedPlacements(event, { type: "control" }, becomesLatest));
  }
  // From now on, the files in the origin are based on these versions.
  if (isWorkspace(event.from.type) && readsLocation(event))
    await placeInForm(tx, stamp, event.from.id, placementsAtOrigin(event));
}
