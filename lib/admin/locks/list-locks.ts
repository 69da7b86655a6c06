import { facts, sections, shortTime } from "@/lib/text/formats/printing";
import { eq } from "drizzle-orm";
import * as z from "zod";
import { events } from "@/db/events";
import { eventsFault } from "@/lib/kernel/access/limits";
import { pathIfAny } from "@/lib/estate/applications/find";
import { type Event, loadEvents } from "@/lib/estate/event-records/event";
import { eventSummary, summarize } from "@/lib/estate/event-records/event-summary";
import { releaseFault, resetFault, undoRequestFault } from "@/lib/release/approvals/permissions";
import { targetOf } from "@/lib/estate/routes/route-kinds";
import { COPIED, stepNames } from "@/lib/platform/vocabulary/event-states";
import { counted } from "@/lib/text/formats/counted";
import { timeView } from "@/lib/platform/vocabulary/fields";
import { query } from "@/lib/kernel/operations/operation";
import { Refusal } from "@/lib/text/refusal";

/** What it would do, or why the caller cannot do it now. */
const wayOut = z.object({ possible: z.boolean(), text: z.string() });

/** It follows the cases of `runRelease`. */
function releaseOutcome(event: Event): string {
  const { name, application, from } = event;
  const target = targetOf(event).name;
  const freed = `${application.name} is free again.`;
  if (event.state === "started" && event.step >= COPIED)
    return `${name} is completed: its versions stay in ${target}, and ${from.name} is left as it is. A command or job that it still owes is not run. ${freed}`;
  if (event.undoneBy)
    return `The undo of ${name} stands. A link's command that it still owes is not run. ${freed}`;
  if (event.state === "completed")
    return `The undo is given up, and ${target} keeps the versions of ${name}. ${freed}`;
  return `${name} is backed out: any versions that it made are discarded, and ${target} stays as it was before. ${freed}`;
}

export const listLocks = query({
  name: "lock.list",
  summary:
    "The applications that are locked: by which event, by whom and since when, and what release, reset and undo would do.",
  right: "sign-in",
  access: { kind: "events", needs: "list" },
  input: z.object({}),
  output: z.array(
    eventSummary.extend({
      holder: z.string(),
      since: timeView,
      progress: z.string(),
      release: wayOut,
      reset: wayOut,
      undo: wayOut,
    }),
  ),
  command: {
    words: "locks",
    print: (locks) =>
      sections(
        ...locks.map((lock) =>
          facts({
            [lock.application]: `${lock.name} (${lock.from} → ${lock.to})`,
            "Held by": `${lock.holder} since ${shortTime(lock.since)}`,
            Progress: lock.progress,
            Failure: lock.failure,
            ...Object.fromEntries(
              (["release", "reset", "undo"] as const).map((verb) => [
                `event ${verb}`,
                `${lock[verb].possible ? "" : "Not possible. "}${lock[verb].text}`,
              ]),
            ),
          }),
        ),
      ) || "Nothing is locked.",
  },
  async run({ tx, user }) {
    const locks = [];
    // There is at most one for each application.
    for (const event of await loadEvents(tx, eq(events.locked, true))) {
      const { name, application, step } = event;
      const offer = (
        right: "submit" | "authorize",
        fault: Refusal | undefined,
        outcome: string,
      ): z.output<typeof wayOut> => {
        const lacking = user.rights.includes(right)
          ? undefined
          : new Refusal("forbidden", "right-missing", `${user.name} does not have the ${right} right.`);
        const refusal = eventsFault(user, application.name) ?? lacking ?? fault;
        return { possible: !refusal, text: refusal?.message ?? outcome };
      };
      const target = targetOf(event).name;
      const tooEarly =
        step < COPIED
          ? new Refusal(
              "conflict",
              "nothing-to-undo",
              `Nothing has reached ${target}, so there is nothing to undo.`,
            )
          : undefined;
      locks.push({
        ...summarize(event),
        holder: event.task?.actor.username ?? event.undoneBy ?? event.submittedBy ?? event.addedBy,
        since: event.undoneAt ?? event.startedAt ?? event.addedAt,
        progress:
          event.state === "started"
            ? `Step ${step} of ${stepNames.length}: ${stepNames[step - 1]}`
            : "Being undone",
        release: offer("submit", releaseFault(user, event), releaseOutcome(event)),
        reset: offer(
          "submit",
          resetFault(user, event),
          `${name} starts from its first step when it is submitted again. It keeps its approvals and its audit report, and ${application.name} stays locked.`,
        ),
        undo: offer(
          "authorize",
          tooEarly ?? undoRequestFault(user, event, await pathIfAny(tx, event)),
          `${target} gets back what it had before ${name}, which moved ${counted(event.objectCount, "object")}. Then ${application.name} is free again.`,
        ),
      });
    }
    return locks;
  },
});
