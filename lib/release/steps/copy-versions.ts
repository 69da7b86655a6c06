import { auditOf } from "@/lib/estate/event-records/event";
import { errorsFault, openErrors, replaceFindings } from "@/lib/estate/event-records/stored-findings";
import { stampNow } from "@/lib/estate/placements/placements";
import { kindOf, targetOf } from "@/lib/estate/routes/route-kinds";
import { commitChanges, stageChanges } from "@/lib/platform/locations/file-changes";
import { noteManyRows } from "@/lib/platform/runtime/database";
import { COPIED, STAGED } from "@/lib/platform/vocabulary/event-states";
import { findOverwrites, overwriteCodes } from "@/lib/release/findings/overwritten-files";
import { planDestination, type Rewrite } from "@/lib/release/plan/destination-files";
import { recordLogs } from "@/lib/release/requests/record-logs";
import { counted } from "@/lib/text/formats/counted";
import { Refusal } from "@/lib/text/refusal";
import { closeJournals, openJournal, recordRewrite } from "./journal";
import type { Placing } from "./placing";
import { completeStep, inTransaction, type Run } from "./run";

/** Steps 5 and 6. The files are durable before the placements say that they are there. */
export async function stageAndCopy(run: Run, place: Placing): Promise<void> {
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
    const stamp = await stampNow(tx, event.id);
    await recordLogs(tx, event, stamp.at);
    const outcome = await place(tx, event, stamp);
    await noteManyRows(tx, event.objectCount, kindOf(event).makesVersions ? undefined : "placements");
    await durable;
    await closeJournals(tx, event);
    if (rewrite) {
      await commitChanges(tx, rewrite.location, rewrite.changes);
      await recordRewrite(tx, event, rewrite, "deploy");
    }
    return `${counted(event.objectCount, "object")} ${outcome}`;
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
