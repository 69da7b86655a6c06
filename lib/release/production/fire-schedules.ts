import { and, eq, isNotNull, type SQL, sql } from "drizzle-orm";
import { eventGroups } from "@/db/event-groups";
import { events } from "@/db/events";
import { auditOf, findEvent, report, updateEvent } from "@/lib/estate/event-records/event";
import { requestTask } from "@/lib/estate/event-records/request-task";
import { describeSchedule, type Schedule } from "@/lib/estate/event-records/schedule";
import type { Actor } from "@/lib/kernel/access/actor";
import { auditedTransaction } from "@/lib/kernel/audit/audited-transaction";
import { withExits } from "@/lib/platform/exit-runner/exit-scope";
import { type Database, rows } from "@/lib/platform/runtime/database";
import type { Runtime } from "@/lib/platform/runtime/runtime";
import { startScheduledGroup } from "@/lib/release/event-groups/check-group";
import { counted } from "@/lib/text/formats/counted";

const isDue: SQL = sql`(schedule ->> 'at')::timestamptz <= now()`;

/** The audit trail shows whose submission it was, and that they were not there. */
function onBehalfOf(actor: Actor | null): Actor {
  return { username: actor?.username ?? null, channel: "schedule", token: actor?.token };
}

/**
 * A group is checked as a whole when it starts, so nothing scheduled may run between that and its members. It waits for
 * the work that is ahead of it in its applications, and what is due later there waits for it. `held` has the applications
 * of those that wait, so that the order is kept.
 */
async function mustWait(
  db: Database,
  next: { id: number; applicationId?: number },
  held: Set<number>,
): Promise<boolean> {
  const isGroup = next.applicationId === undefined;
  const applications = await rows<{ id: number; isBusy: boolean }>(
    db,
    sql`select own.application_id as id, exists (
          select from events other left join event_groups g on g.id = other.group_id
          where other.application_id = own.application_id and (g.state in ('running', 'undoing') or (${isGroup} and other.task is not null))) as "isBusy"
        from events own where ${isGroup ? sql`own.group_id` : sql`own.id`} = ${next.id}`,
  );
  if (!applications.some(({ id, isBusy }) => isBusy || held.has(id))) return false;
  for (const { id } of applications) held.add(id);
  return true;
}

/**
 * Gives the runner each event and group whose time has come, earliest first, and answers them. The row lock
 * and the transaction that clears the schedule make it happen once, whoever else is looking and whoever is killed.
 */
export function fireSchedules({ db, config }: Runtime): Promise<{ kind: "event" | "group"; name: string }[]> {
  return db.transaction(async (outer) => {
    const dueEvents = await outer
      .select()
      .from(events)
      .where(and(isNotNull(events.scheduledBy), isDue))
      .for("no key update", { skipLocked: true });
    const dueGroups = await outer
      .select()
      .from(eventGroups)
      .where(and(eq(eventGroups.state, "scheduled"), isDue))
      .for("no key update", { skipLocked: true });
    const due = [...dueEvents, ...dueGroups].sort(
      (a, b) => (a.schedule as Schedule).at.localeCompare((b.schedule as Schedule).at) || a.id - b.id,
    );
    const [fired, held] = [[] as typeof due, new Set<number>()];
    for (const next of due) {
      if (await mustWait(outer, next, held)) continue;
      fired.push(next);
      const actor = onBehalfOf("scheduledBy" in next ? next.scheduledBy : next.actor);
      await auditedTransaction(outer, actor, async (tx, audit) => {
        if (!("scheduledBy" in next))
          return withExits(tx, config, actor, () => startScheduledGroup(tx, config, audit, next, actor));
        const event = await findEvent(tx, next.name);
        const schedule = event.schedule as Schedule;
        const minutesLate = Math.floor((Date.now() - Date.parse(schedule.at)) / 60_000);
        await updateEvent(tx, event, { scheduledBy: null });
        await requestTask(tx, actor, event, { kind: "run", scheduled: true });
        const late =
          minutesLate > 0
            ? `, ${counted(minutesLate, "minute")} late: no server was running, or a group was ahead of it`
            : "";
        await report(
          tx,
          event,
          late ? "warning" : "info",
          `Started by its schedule for ${describeSchedule(schedule)}${late}.`,
        );
        audit(auditOf(event, "schedule-fired", { ...schedule, minutesLate }));
      });
    }
    return fired.map((next) => ({ kind: "scheduledBy" in next ? "event" : "group", name: next.name }));
  });
}
