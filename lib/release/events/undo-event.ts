import * as z from "zod";
import { pathIfAny } from "@/lib/estate/applications/find";
import { auditOf, type Event, findEvent, lockEvent, report } from "@/lib/estate/event-records/event";
import { eventSummary, summarize } from "@/lib/estate/event-records/event-summary";
import { requestTask } from "@/lib/estate/event-records/request-task";
import { findingView } from "@/lib/estate/event-records/stored-findings";
import { kindOf, targetOf } from "@/lib/estate/routes/route-kinds";
import { operation, query } from "@/lib/kernel/operations/operation";
import type { Database } from "@/lib/platform/runtime/database";
import { eventName, reason } from "@/lib/platform/vocabulary/fields";
import { undoRequestFault } from "@/lib/release/approvals/permissions";
import { checkUndo, errorKeys, previewFindings, undoErrorsFault } from "@/lib/release/findings/check-undo";
import { planUndo } from "@/lib/release/plan/event-kind";
import { changedLogs } from "@/lib/release/requests/record-logs";
import { changesNothing, undoFault, type UndoPlan } from "@/lib/release/runner/undo-plan";
import { lockFault } from "@/lib/release/steps/lock-application";
import { counted } from "@/lib/text/formats/counted";
import { Refusal, refuseIf } from "@/lib/text/refusal";

export const undoEvent = operation({
  name: "event.undo",
  summary: "Reverse a completed event, provided that no later event has replaced its objects.",
  right: "authorize",
  access: { kind: "events", needs: "modify", targets: ({ event }) => ({ event }) },
  input: z.object({
    event: eventName,
    overwriteDrift: reason
      .optional()
      .describe("Why files that were changed outside Paceline may be overwritten. They are stored first."),
    reason: reason.optional().describe("Why the undo may go ahead although its preview has errors."),
  }),
  output: eventSummary,
  async run({ tx, user, actor, audit }, { overwriteDrift, ...input }) {
    const event = await lockEvent(tx, input.event);
    refuseIf(
      undoRequestFault(user, event, await pathIfAny(tx, event)) ??
        (await lockFault(tx, event, { unlessRunning: true })),
    );
    // The runner checks this again under the lock. Checking here gives the answer at once.
    if (!event.locked) {
      const plan = await planUndo(tx, event);
      refuseIf((await nothingToUndoFault(tx, event, plan)) ?? undoFault(event, plan, overwriteDrift));
    }
    const findings = await checkUndo(tx, event);
    const accepted = input.reason ? errorKeys(findings) : [];
    refuseIf(await undoErrorsFault(tx, event, findings, accepted));
    await requestTask(tx, actor, event, { kind: "undo", driftReason: overwriteDrift, accepted });
    await reportAccepted(tx, event, user.name, accepted, input.reason);
    if (overwriteDrift)
      await report(
        tx,
        event,
        "warning",
        `${user.name} allowed the undo to overwrite drift: ${overwriteDrift}`,
      );
    audit(
      auditOf(event, "undo-requested", {
        overwriteDrift,
        reason: input.reason,
        errors: accepted.length || undefined,
      }),
    );
    return summarize(event);
  },
});

async function nothingToUndoFault(db: Database, event: Event, plan: UndoPlan): Promise<Refusal | undefined> {
  if (kindOf(event).oldVersions || !changesNothing(plan) || (await changedLogs(db, event))) return undefined;
  return new Refusal(
    "conflict",
    "nothing-to-undo",
    `${event.name} cannot be undone: it changed no version in ${targetOf(event).name}, so there is nothing to put back. To go back, undo the event that brought these versions there.`,
  );
}

export async function reportAccepted(
  tx: Database,
  event: Event,
  username: string,
  accepted: readonly string[],
  why: string | undefined,
): Promise<void> {
  if (accepted.length > 0)
    await report(
      tx,
      event,
      "warning",
      `${username} let the undo go ahead with ${counted(accepted.length, "error")}: ${why}`,
    );
}

export const previewUndo = query({
  name: "event.undoPreview",
  summary: "What undoing an event would restore, and what stands in its way.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  input: z.object({ event: eventName }),
  output: z.object({
    status: z.string(),
    /** `placed` is the version that goes, and `restored` the one that comes back. Null is none. */
    objects: z.array(
      z.object({
        name: z.string(),
        type: z.string(),
        placed: z.number().nullable(),
        restored: z.number().nullable(),
      }),
    ),
    /** How many objects a move's origin gets back. */
    returnedToOrigin: z.number(),
    replacedBy: z.array(z.object({ name: z.string(), event: z.string() })),
    /** Paths that need a reason to be overwritten. */
    drift: z.array(z.string()),
    /** What would be wrong with the status afterwards. An error needs a reason to go ahead. */
    findings: z.array(findingView),
    /** There is nothing to put back, so an undo is refused. */
    changesNothing: z.boolean(),
  }),
  async run({ tx }, input) {
    const event = await findEvent(tx, input.event);
    const plan = await planUndo(tx, event);
    const { target, origin, replacedBy, rewrites } = plan;
    const drift = rewrites.flatMap(({ foreign, movedOn = [] }) => [
      ...foreign.map(({ path }) => path),
      ...movedOn,
    ]);
    return {
      status: targetOf(event).name,
      objects: target,
      returnedToOrigin: origin.length,
      replacedBy,
      drift,
      findings: replacedBy.length > 0 ? [] : await previewFindings(tx, event),
      changesNothing: !event.locked && (await nothingToUndoFault(tx, event, plan)) !== undefined,
    };
  },
});
