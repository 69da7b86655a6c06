import { and, eq } from "drizzle-orm";
import * as z from "zod";
import { approvals } from "@/db/events";
import { auditOf, lockEvent, report } from "@/lib/estate/event-records/event";
import { eventSummary, summarize } from "@/lib/estate/event-records/event-summary";
import { describeState } from "@/lib/estate/event-records/print-events";
import { operation } from "@/lib/kernel/operations/operation";
import { eventName } from "@/lib/platform/vocabulary/fields";
import { settleState } from "@/lib/release/approvals/approval-rules";
import { modifyFault } from "@/lib/release/approvals/permissions";
import { Refusal, refuseIf } from "@/lib/text/refusal";

export const withdrawApproval = operation({
  name: "event.withdrawApproval",
  summary: "Take back your own approval of an event that has not been submitted.",
  right: "authorize",
  access: { kind: "events", needs: "modify", targets: ({ event }) => ({ event }) },
  input: z.object({ event: eventName }),
  output: eventSummary,
  command: {
    words: "event withdraw",
    arguments: { event: "<name>" },
    print: describeState,
  },
  async run({ tx, user, audit }, input) {
    const event = await lockEvent(tx, input.event);
    refuseIf(modifyFault(event));
    const { rowCount } = await tx
      .delete(approvals)
      .where(and(eq(approvals.eventId, event.id), eq(approvals.username, user.name)));
    if (!rowCount)
      throw new Refusal(
        "not-found",
        "no-approval",
        `${user.name} has not approved ${event.name}, so there is nothing to withdraw.`,
      );
    await settleState(tx, event);
    await report(tx, event, "info", `Approval withdrawn by ${user.name}.`);
    audit(auditOf(event, "approval-withdrawn"));
    return summarize(event);
  },
});
