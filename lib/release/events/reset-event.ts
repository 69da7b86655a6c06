import * as z from "zod";
import { auditOf, lockEvent, report, updateEvent } from "@/lib/estate/event-records/event";
import { eventSummary, summarize } from "@/lib/estate/event-records/event-summary";
import { describeState } from "@/lib/estate/event-records/print-events";
import { operation } from "@/lib/kernel/operations/operation";
import { eventName } from "@/lib/platform/vocabulary/fields";
import { resetFault } from "@/lib/release/approvals/permissions";
import { refuseIf } from "@/lib/text/refusal";

export const resetEvent = operation({
  name: "event.reset",
  summary:
    "Make a failed event start from step 1 when it is submitted again. It keeps its lock and its audit report.",
  right: "submit",
  access: { kind: "events", needs: "modify", targets: ({ event }) => ({ event }) },
  input: z.object({ event: eventName }),
  output: eventSummary,
  command: {
    words: "event reset",
    arguments: { event: "<name>" },
    print: describeState,
  },
  async run({ tx, user, audit }, input) {
    const event = await lockEvent(tx, input.event);
    refuseIf(resetFault(user, event));
    await updateEvent(tx, event, { step: Math.min(event.step, 1), failure: null });
    await report(tx, event, "info", `Reset by ${user.name}.`);
    audit(auditOf(event, "reset"));
    return summarize(event);
  },
});
