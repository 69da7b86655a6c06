import { and, eq } from "drizzle-orm";
import { events } from "@/db/events";
import { conditionCodes, DeckStopped } from "@/lib/assembly/commands/condition-codes";
import { runDeck } from "@/lib/assembly/commands/run-deck";
import type { Session } from "@/lib/assembly/commands/session";
import { findEvent } from "@/lib/estate/event-records/event";
import { normalizeName } from "@/lib/text/formats/names";
import { sessionOf } from "@/lib/assembly/operations/session-of";
import { Refusal } from "@/lib/text/refusal";
import type { DeckEnd } from "@/lib/release/jobs/deck-runner";
import { isCancelled, type Turn } from "@/lib/release/jobs/job-run";

const waitsForEvent = ["event.submit", "event.emergency", "event.undo", "event.release", "archive.finalize"];

/** An event holds its application while its job runs, so a deck that waited for a held one could wait for ever. */
async function waitFault({ db, run }: Turn, operation: string, input: unknown): Promise<string | undefined> {
  if (operation === "job.submit") return "A job cannot submit another job. Make it a step of this one.";
  if (run.eventId === null) return undefined;
  if (/^eventGroup\.(?:submit|undo)$/.test(operation))
    return "An event's job cannot run a group. Submit the group by itself.";
  if (!waitsForEvent.includes(operation)) return undefined;
  const { name, application } = await findEvent(db, normalizeName((input as { event: string }).event));
  const held = await db.$count(
    events,
    and(eq(events.applicationId, application.id), eq(events.locked, true)),
  );
  return held
    ? `An event's job cannot wait for ${name} while an event holds ${application.name}. Run it afterwards.`
    : undefined;
}

/** Runs a deck as the job's submitter. */
export async function runDeckStep(turn: Turn, deck: string, workText: string): Promise<DeckEnd> {
  // Somebody else may have written the deck, so it does not get what the submitter's own shell could reach.
  const own = sessionOf(turn.runtime, { ...turn.run.actor, channel: "batch", systemUser: undefined });
  const session: Session = {
    ...own,
    async call(name, input) {
      const fault = await waitFault(turn, name, input);
      if (fault) throw new Refusal("conflict", "job-would-wait", fault);
      return own.call(name, input);
    },
  };
  const lines: string[] = [];
  let written: string[] = [];
  const ended = (code: number | null): DeckEnd => ({
    code,
    written,
    printed: lines.join("\n"),
  });
  try {
    if (!deck.trim()) throw new Refusal("invalid", "deck-empty", "The deck is empty, so nothing was run.");
    for await (const { line, command, state, output, workFile, notes } of runDeck(
      session,
      deck,
      undefined,
      workText,
    )) {
      written = written.concat(workFile ?? []);
      lines.push([`${line}: ${command}  →  ${state}`, ...(output ?? workFile ?? []), ...notes].join("\n"));
      if (await isCancelled(turn)) return ended(null);
    }
    return ended(0);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    lines.push(error.message, "The deck stopped there. The commands before it stand.");
    return ended(error instanceof DeckStopped ? error.conditionCode : conditionCodes.refused);
  }
}
