import * as z from "zod";
import { pathIfAny } from "@/lib/estate/applications/find";
import { auditOf, lockEvent, report, updateEvent } from "@/lib/estate/event-records/event";
import { eventSummary, summarize } from "@/lib/estate/event-records/event-summary";
import { describeState } from "@/lib/estate/event-records/print-events";
import { operation } from "@/lib/kernel/operations/operation";
import { eventName } from "@/lib/platform/vocabulary/fields";
import { settleState } from "@/lib/release/approvals/approval-rules";
import { unscheduleFault } from "@/lib/release/approvals/permissions";
import { refuseIf } from "@/lib/text/refusal";

export const cancelSchedule = operation({
  name: "event.unschedule",
  summary: "Take a waiting event off its schedule. It keeps its approvals, and can be submitted again.",
  right: "sign-in",
  access: { kind: "events", needs: "modify", targets: ({ event }) => ({ event }) },
  input: z.object({ event: eventName }),
  output: eventSummary,
  command: {
    words: "event unschedule",
    arguments: { event: "<name>" },
    print: describeState,
  },
  async run({ tx, user, audit }, input) {
    const event = await lockEvent(tx, input.event);
    refuseIf(unscheduleFault(user, event, await pathIfAny(tx, event)));
    audit(auditOf(event, "schedule-cancelled", { ...event.schedule }));
    await updateEvent(tx, event, { schedule: null, scheduledBy: null, submittedBy: null });
    await settleState(tx, event);
    await report(tx, event, "info", `Its schedule was cancelled by ${user.name}.`);
    return summarize(event);
  },
});
