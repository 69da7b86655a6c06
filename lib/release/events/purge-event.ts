import { purged } from "@/lib/text/formats/printing";
import { eq } from "drizzle-orm";
import * as z from "zod";
import { events } from "@/db/events";
import { auditOf, lockEvent } from "@/lib/estate/event-records/event";
import { operation } from "@/lib/kernel/operations/operation";
import { eventName } from "@/lib/platform/vocabulary/fields";
import { purgeFault } from "@/lib/release/approvals/permissions";
import { discardPlan } from "@/lib/release/plan/make-plan";
import { refuseIf } from "@/lib/text/refusal";

export const purgeEvent = operation({
  name: "event.purge",
  summary: "Delete an event that has never run.",
  right: "sign-in",
  access: { kind: "events", needs: "modify", targets: ({ event }) => ({ event }) },
  input: z.object({ event: eventName }),
  output: z.object({ name: z.string() }),
  command: {
    words: "event purge",
    arguments: { event: "<name>" },
    print: purged,
  },
  async run({ tx, user, audit }, input) {
    const event = await lockEvent(tx, input.event);
    refuseIf(purgeFault(user, event));
    audit(auditOf(event, "purged", { state: event.state, planHash: event.planHash }));
    await discardPlan(tx, event);
    await tx.delete(events).where(eq(events.id, event.id));
    return event;
  },
});
