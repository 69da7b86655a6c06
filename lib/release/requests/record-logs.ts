import { sql } from "drizzle-orm";
import { type Event, report } from "@/lib/estate/event-records/event";
import { kindOf } from "@/lib/estate/routes/route-kinds";
import { type Database, rows } from "@/lib/platform/runtime/database";
import { findRequest } from "./request";

/** Opens and closes change control logs, in the transaction that moves the placements. */
export async function recordLogs(tx: Database, event: Event, at: Date): Promise<void> {
  if (event.from.type === "maintenance") await checkIn(tx, event, at);
  if (event.to.type === "maintenance") await checkOut(tx, event, at);
}

async function checkOut(tx: Database, event: Event, at: Date): Promise<void> {
  await tx.execute(sql`
    update change_logs l set state = 'replaced', in_event_id = ${event.id}, in_by = ${event.addedBy}, in_at = ${at}
    from plan_entries e where e.event_id = ${event.id} and l.object_id = e.object_id and l.status_id = ${event.to.id} and l.state = 'open'`);
  await tx.execute(sql`
    insert into change_logs (object_id, type, status_id, request_id, out_event_id, out_version, out_by, out_at, state)
    select e.object_id, e.type, ${event.to.id}, ${event.requestId}, ${event.id}, v.number, ${event.addedBy}, ${at}, 'open'
    from plan_entries e join versions v on v.id = e.version_id where e.event_id = ${event.id}`);
}

async function checkIn(tx: Database, event: Event, at: Date): Promise<void> {
  const taken = sql`select e.object_id, e.type, e.creates, v.number, v.edit_number
    from plan_entries e join versions v on v.id = e.version_id where e.event_id = ${event.id} and e.in_origin`;
  await tx.execute(sql`
    insert into change_logs (object_id, type, status_id, request_id, in_event_id, in_version, in_by, in_at, state)
    select object_id, type, ${event.from.id}, ${event.requestId}, ${event.id}, number, ${event.addedBy}, ${at}, 'updated'
    from (${taken}) t
    where creates and not exists (select from change_logs where object_id = t.object_id and status_id = ${event.from.id} and state = 'open')`);
  await tx.execute(sql`
    update change_logs l set in_event_id = ${event.id}, in_version = t.number, in_by = ${event.addedBy}, in_at = ${at},
      request_id = coalesce(l.request_id, ${event.requestId}),
      state = case when ${kindOf(event).removes} then 'cancelled'
                   when t.edit_number = (select edit_number from versions where object_id = l.object_id and number = l.out_version) then 'unchanged'
                   else 'updated' end
    from (${taken}) t where l.object_id = t.object_id and l.status_id = ${event.from.id} and l.state = 'open'`);
}

/** A check-out or check-in changes who has an object out, even where no version moves. */
export async function changedLogs(db: Database, event: Event): Promise<boolean> {
  const logs = await rows(
    db,
    sql`select from change_logs where ${event.id} in (out_event_id, in_event_id) limit 1`,
  );
  return logs.length > 0;
}

/** What the event checked out is no longer out, and what it checked in is out again, unless someone has it by now. */
export async function undoLogs(tx: Database, event: Event): Promise<void> {
  if (event.request && (await findRequest(tx, event.request)).closedAt)
    await report(
      tx,
      event,
      "warning",
      `The request ${event.request} is closed, but this part of its work is undone. Reopen it if that is still wanted.`,
    );
  await tx.execute(sql`
    update change_logs set state = 'undone'
    where (out_event_id = ${event.id} and state = 'open') or (in_event_id = ${event.id} and out_event_id is null)`);
  await tx.execute(sql`
    update change_logs l set state = 'open', in_event_id = null, in_version = null, in_by = null, in_at = null
    where in_event_id = ${event.id} and out_event_id is not null
      and exists (select from events where id = l.out_event_id and state <> 'backed-out')
      and not exists (select from change_logs where object_id = l.object_id and status_id = l.status_id and state = 'open')`);
}
