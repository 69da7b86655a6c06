import * as z from "zod";
import { entityName } from "@/lib/platform/vocabulary/fields";
import { operation } from "@/lib/kernel/operations/operation";
import { refuseIf } from "@/lib/text/refusal";
import { lockEvent } from "@/lib/estate/event-records/event";
import { eventSummary, summarize } from "@/lib/estate/event-records/event-summary";
import { modifyFault } from "@/lib/release/approvals/permissions";
import { makePlan } from "@/lib/release/plan/make-plan";

export const validateEvent = operation({
  name: "event.validate",
  summary:
    "Resolve an event's list to exact contents, and check the destination. With an error finding it stays pending.",
  right: "sign-in",
  access: { kind: "events", needs: "modify", targets: ({ event }) => ({ event }) },
  input: z.object({ event: entityName }),
  output: eventSummary,
  async run(context, input) {
    const event = await lockEvent(context.tx, input.event);
    refuseIf(modifyFault(event, "validated"));
    await makePlan(context, event);
    return summarize(event);
  },
});
