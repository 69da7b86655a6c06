import * as z from "zod";
import { commitView, loadCommits } from "@/lib/estate/event-records/commits";
import { findEvent } from "@/lib/estate/event-records/event";
import { eventSummary, summarize } from "@/lib/estate/event-records/event-summary";
import { findingView, streamFindings } from "@/lib/estate/event-records/stored-findings";
import { query } from "@/lib/kernel/operations/operation";
import { chosenOptions } from "@/lib/platform/vocabulary/event-options";
import { eventName, timeView } from "@/lib/platform/vocabulary/fields";
import { countApprovals } from "@/lib/release/approvals/approval-rules";
import { resultView } from "@/lib/release/gates/results";
import { resultsOf } from "@/lib/release/gates/show-gates";
import { hashPlan } from "@/lib/release/plan/plan-hash";
import { Refusal } from "@/lib/text/refusal";
import { changeView, streamChanges } from "./event-changes";
import { loadTrail, trailRecord, unrecordedResults } from "./event-trail";

export const showEvidence = query({
  name: "event.evidence",
  summary:
    "The evidence of a release: who changed, approved and ran it, its hashes, findings, waivers, diff and audit records.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  lengthy: true,
  input: z.object({ event: eventName }),
  output: eventSummary.extend({
    madeBy: z.string(),
    madeAt: timeView,
    editors: z.array(z.string()),
    /** Who made the versions that it brought to the destination. */
    authors: z.array(z.string()),
    options: z.record(z.string(), z.unknown()),
    approvals: z.array(
      z.object({ user: z.string(), at: timeView, comment: z.string(), planHash: z.string() }),
    ),
    /** What its path's gates said when it started. */
    gates: z.array(z.object({ name: z.string(), state: z.string(), results: z.array(z.number()) })),
    /** The results that those rest on, and all that were reported for the event. */
    results: z.array(resultView),
    commits: z.array(commitView),
    findings: z.array(findingView),
    changes: z.array(changeView),
    trail: z.array(trailRecord),
    /** What does not hold, of what can be checked for one event. */
    faults: z.array(z.string()),
  }),
  async run({ tx, user, deliver }, input) {
    const event = await findEvent(tx, input.event);
    const { name, planHash } = event;
    if (!planHash)
      throw new Refusal(
        "conflict",
        "no-plan",
        `${name} has no plan yet, and so no evidence. Validate it first.`,
      );
    const trail = await loadTrail(tx, name);
    const faults = trail
      .filter(({ whole }) => !whole)
      .map(({ number }) => `Audit record ${number} has been altered or moved.`);
    if ((await hashPlan(tx, event)) !== planHash) faults.push("The stored plan no longer has its hash.");
    if (!trail.some((record) => record.action === "validated" && record.planHash === planHash))
      faults.push("The audit trail has no record of this plan.");
    const { given } = await countApprovals(tx, event);
    for (const { username, planHash } of given)
      if (
        !trail.some(
          (record) =>
            record.action === "approved" && record.user === username && record.planHash === planHash,
        )
      )
        faults.push(`The audit trail has no record of the approval by ${username}.`);
    const gates = event.gatesAtStart ?? [];
    const results = await resultsOf(tx, event, gates);
    for (const { number } of await unrecordedResults(tx, results))
      faults.push(`The audit trail has no record of result ${number} as it is stored.`);
    const gather = async <Item extends object>(
      field: string,
      view: z.ZodType<Item>,
      batches: AsyncIterable<Item[]>,
    ): Promise<Item[]> => {
      const items: Item[] = [];
      for await (const batch of batches)
        if (deliver)
          await deliver(
            batch.map((item) => view.parse(item)),
            field,
          );
        else items.push(...batch);
      return items;
    };
    return {
      ...summarize(event),
      gates,
      results,
      madeBy: user.name,
      madeAt: new Date(),
      editors: event.editors,
      authors: event.authors,
      options: chosenOptions(event.options),
      approvals: given.map((approval) => ({ ...approval, user: approval.username })),
      commits: await loadCommits(tx, event),
      findings: await gather("findings", findingView, streamFindings(tx, event)),
      changes: await gather("changes", changeView, streamChanges(tx, event)),
      trail,
      faults,
    };
  },
});
