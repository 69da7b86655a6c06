import * as z from "zod";
import { auditOf, lockEvent } from "@/lib/estate/event-records/event";
import { eventSummary, summarize } from "@/lib/estate/event-records/event-summary";
import { requestTask } from "@/lib/estate/event-records/request-task";
import { operation } from "@/lib/kernel/operations/operation";
import { eventName } from "@/lib/platform/vocabulary/fields";
import { releaseFault } from "@/lib/release/approvals/permissions";
import { refuseIf } from "@/lib/text/refusal";

export const releaseEvent = operation({
  name: "event.release",
  summary:
    "End an event that did not finish, and free its application: backed out before step 6, completed from then on.",
  right: "submit",
  access: { kind: "events", needs: "modify", targets: ({ event }) => ({ event }) },
  input: z.object({ event: eventName }),
  output: eventSummary,
  async run({ tx, user, actor, audit }, input) {
    const event = await lockEvent(tx, input.event);
    refuseIf(releaseFault(user, event));
    await requestTask(tx, actor, event, { kind: "release" });
    audit(auditOf(event, "release-requested", { step: event.step }));
    return summarize(event);
  },
});
