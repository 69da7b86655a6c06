import { eq, type SQL, sql } from "drizzle-orm";
import { alias } from "drizzle-orm/pg-core";
import { applications, statuses } from "@/db/applications";
import { eventGroups } from "@/db/event-groups";
import { events, reportLines } from "@/db/events";
import { requests } from "@/db/maintenance";
import type { Route } from "@/lib/estate/applications/find";
import type { AuditEntry } from "@/lib/kernel/audit/chain";
import { eventFacts } from "@/lib/kernel/exits/event-facts";
import { isExitOn, passExit } from "@/lib/platform/exit-runner/exit-scope";
import { Refusal } from "@/lib/text/refusal";
import type { Database } from "@/lib/platform/runtime/database";
import { type EventOptions, mergeOptions } from "@/lib/platform/vocabulary/event-options";
import type { EventState } from "@/lib/platform/vocabulary/event-states";

export type Event = Omit<typeof events.$inferSelect, "options"> &
  Route & {
    options: EventOptions;
    request: string | null;
    group: typeof eventGroups.$inferSelect | null;
    /** Its plan takes old versions from CONTROL to RETIRE, not whole objects. */
    retiresVersions: boolean;
  };

export const fromStatuses = alias(statuses, "from_statuses");
export const toStatuses = alias(statuses, "to_statuses");

export async function loadEvents(db: Database, where: SQL | undefined): Promise<Event[]> {
  const found = await db
    .select({
      event: events,
      application: applications,
      from: fromStatuses,
      to: toStatuses,
      request: requests.name,
      group: eventGroups,
      retiresVersions: sql<boolean>`${fromStatuses.type} = 'control' and ${toStatuses.type} = 'retire'
        and exists (select from archive_entries a where a.event_id = ${events.id} offset 0)`,
    })
    .from(events)
    .innerJoin(applications, eq(applications.id, events.applicationId))
    .innerJoin(fromStatuses, eq(fromStatuses.id, events.fromStatusId))
    .innerJoin(toStatuses, eq(toStatuses.id, events.toStatusId))
    .leftJoin(requests, eq(requests.id, events.requestId))
    .leftJoin(eventGroups, eq(eventGroups.id, events.groupId))
    .where(where)
    .orderBy(events.id);
  return found.map(({ event, ...route }) => ({ ...event, ...route, options: mergeOptions(event.options) }));
}

export async function findEvent(db: Database, name: string): Promise<Event> {
  const [event] = await loadEvents(db, eq(events.name, name));
  if (event) return event;
  throw new Refusal(
    "not-found",
    "no-event",
    `There is no event ${name}. Check the name against the list of events.`,
    "event",
  );
}

/** Finds an event to change it. Whoever else wants to, waits until `tx` ends and then sees the change. */
export async function lockEvent(tx: Database, name: string): Promise<Event> {
  await tx.select({ id: events.id }).from(events).where(eq(events.name, name)).for("no key update");
  return findEvent(tx, name);
}

/** Writes the changes, and keeps `event` in step with them. */
export async function updateEvent(
  tx: Database,
  event: Event,
  changes: Partial<typeof events.$inferSelect>,
): Promise<void> {
  await tx.update(events).set(changes).where(eq(events.id, event.id));
  Object.assign(event, changes, changes.options && { options: mergeOptions(changes.options) });
}

const waysOn: Record<EventState, string> = {
  pending: "Validate it and have it authorized first.",
  validated: "It needs approval first.",
  authorized: "It has not run yet.",
  submitted: "Wait for its run, or cancel its schedule.",
  started: "Submit it again to resume it, or release it.",
  completed: "To reverse it, undo it; to move more, add a new event.",
  "backed-out": "Add a new event.",
};

/** `done` finishes the sentence "FIX-1 cannot be …". */
export function stateFault(event: Event, done: string, allowed: readonly EventState[]): Refusal | undefined {
  if (event.task)
    return new Refusal(
      "conflict",
      "event-running",
      `${event.name} cannot be ${done} while it is running. Wait for it to end.`,
    );
  if (allowed.includes(event.state)) return undefined;
  return new Refusal(
    "conflict",
    "wrong-event-state",
    `${event.name} cannot be ${done}: it is ${event.state}. ${waysOn[event.state]}`,
  );
}

/** Adds lines to the event's audit report. */
export async function report(
  tx: Database,
  event: Event,
  level: typeof reportLines.$inferSelect.level,
  lines: string | readonly string[],
): Promise<void> {
  const all: (typeof reportLines.$inferInsert)[] = [];
  for (const text of [lines].flat()) {
    const answer = isExitOn("reportMessage")
      ? await passExit("reportMessage", { event: eventFacts(event), level, text })
      : {};
    if (!answer.suppress) all.push({ eventId: event.id, level, text: answer.text ?? text });
  }
  for (let start = 0; start < all.length; start += 5000)
    await tx.insert(reportLines).values(all.slice(start, start + 5000));
}

export function auditOf(event: Event, action: string, details?: Record<string, unknown>): AuditEntry {
  return { action: `event.${action}`, subject: event.name, application: event.application.name, details };
}
