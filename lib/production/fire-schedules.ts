import { and, eq, isNotNull, type SQL, sql } from "drizzle-orm";
import { eventGroups } from "@/db/event-groups";
import { events } from "@/db/events";
import type { Actor } from "@/lib/access/actor";
import { auditedTransaction } from "@/lib/audit/audited-transaction";
import { startScheduledGroup } from "@/lib/event-groups/check-group";
import { auditOf, findEvent, report, updateEvent } from "@/lib/events/event";
import { requestTask } from "@/lib/events/request-task";
import { withExits } from "@/lib/exits/exit-scope";
import { counted } from "@/lib/formats/counted";
import type { Runtime } from "@/lib/runtime/runtime";
import { describeSchedule, type Schedule } from "./schedule";

const isDue: SQL = sql`(schedule ->> 'at')::timestamptz <= now()`;

/** The audit trail shows whose submission it was, and that they were not there. */
function onBehalfOf(actor: Actor | null): Actor {
  return { username: actor?.username ?? null, channel: "schedule", token: actor?.token };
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
    for (const next of due) {
      const actor = onBehalfOf("scheduledBy" in next ? next.scheduledBy : next.actor);
      await auditedTransaction(outer, actor, async (tx, audit) => {
        if (!("scheduledBy" in next))
          return withExits(tx, config, actor, () => startScheduledGroup(tx, config, audit, next, actor));
        const event = await findEvent(tx, next.name);
        const schedule = event.schedule as Schedule;
        const minutesLate = Math.floor((Date.now() - Date.parse(schedule.at)) / 60_000);
        await updateEvent(tx, event, { scheduledBy: null });
        await requestTask(tx, actor, event, { kind: "run", scheduled: true });
        const late = minutesLate > 0 ? `, ${counted(minutesLate, "minute")} late: no server was running` : "";
        await report(
          tx,
          event,
          late ? "warning" : "info",
          `Started by its schedule for ${describeSchedule(schedule)}${late}.`,
        );
        audit(auditOf(event, "schedule-fired", { ...schedule, minutesLate }));
      });
    }
    return due.map((next) => ({ kind: "scheduledBy" in next ? "event" : "group", name: next.name }));
  });
}
