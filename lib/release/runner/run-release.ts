import { listSome } from "@/lib/text/refusal";
import { auditOf, report, updateEvent } from "@/lib/estate/event-records/event";
import { COPIED } from "@/lib/platform/vocabulary/event-states";
import { discardVersions } from "@/lib/release/steps/create-versions";
import { filesLeftAlone } from "@/lib/release/steps/journal";
import { dropOwedCommands } from "@/lib/release/steps/link-commands";
import { completeStep, inTransaction, type Run } from "@/lib/release/steps/run";
import { completeEvent, UNLOCKED } from "@/lib/release/steps/unlock";

/** Frees the application. The files have been rolled back by now. */
export async function runRelease(run: Run): Promise<void> {
  const { event, actor } = run;
  if (event.state === "started" && event.step >= COPIED) {
    return completeStep(
      run,
      UNLOCKED,
      async (tx, audit) =>
        `released by ${actor.username}, with ${event.from.name} left as it is; ${await completeEvent(tx, audit, event)}`,
    );
  }
  await inTransaction(run, async (tx, audit) => {
    await dropOwedCommands(tx, event);
    if (event.undoneBy) {
      await updateEvent(tx, event, { locked: false, task: null, failure: null });
      await report(tx, event, "info", `Released by ${actor.username}: the undo stands.`);
      return audit(auditOf(event, "undo-finished"));
    }
    // A completed event is released only where its undo failed.
    const givesUpUndo = event.state === "completed";
    if (!givesUpUndo) {
      await discardVersions(tx, event);
      await updateEvent(tx, event, { state: "backed-out", endedAt: new Date() });
    }
    await updateEvent(tx, event, { locked: false, task: null, failure: null });
    const outcome = givesUpUndo ? "the undo is given up" : "backed out, and no version has moved";
    const left = await filesLeftAlone(tx, event);
    const warning = left.length > 0 ? ` Check what could not be put back: ${listSome(left)}.` : "";
    await report(
      tx,
      event,
      warning ? "warning" : "info",
      `Released by ${actor.username}: ${outcome}.${warning}`,
    );
    audit(auditOf(event, givesUpUndo ? "undo-abandoned" : "backed-out"));
  });
}
