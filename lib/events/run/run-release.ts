import { listSome } from "@/lib/refusal";
import { auditOf, report, updateEvent } from "../event";
import { COPIED } from "../states";
import { discardVersions } from "./create-versions";
import { filesLeftAlone } from "./journal";
import { dropOwedCommands } from "./link-commands";
import { completeStep, inTransaction, type Run } from "./run";
import { completeEvent, UNLOCKED } from "./unlock";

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
