import type * as z from "zod";
import { shortTime, table } from "@/lib/text/formats/printing";
import type { eventSummary } from "./event-summary";
import { describeSchedule } from "./schedule";

type Summary = z.output<typeof eventSummary>;

export function describeState({ name, state, waits, schedule }: Summary): string {
  return `${name} is ${state}${waits && schedule ? `, and waits for ${describeSchedule(schedule)}` : ""}.`;
}

export function eventTable(items: readonly Summary[]): string {
  return table(
    items,
    {
      EVENT: (e) => e.name,
      APPLICATION: (e) => e.application,
      FROM: (e) => e.from,
      TO: (e) => e.to,
      STATE: (e) => (e.failure ? `${e.state}, failed` : e.state),
      OBJECTS: (e) => e.objectCount,
      ADDED: (e) => shortTime(e.addedAt),
      BY: (e) => e.addedBy,
    },
    "No events.",
  );
}
