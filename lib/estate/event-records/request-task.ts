import { sql } from "drizzle-orm";
import type { Actor } from "@/lib/kernel/access/actor";
import { type Database, only, rows } from "@/lib/platform/runtime/database";
import { enqueue } from "@/lib/platform/runtime/queue";
import { type Event, updateEvent } from "./event";
import type { Task } from "@/lib/platform/vocabulary/event-states";

export async function nextTaskOrder(tx: Database): Promise<number> {
  return Number(only(await rows<{ next: string }>(tx, sql`select nextval('task_order') as next`)).next);
}

/** Gives the event to the runner, once `tx` commits. */
export async function requestTask(tx: Database, actor: Actor, event: Event, task: Task): Promise<void> {
  await updateEvent(tx, event, {
    task: { ...task, actor },
    taskOrder: await nextTaskOrder(tx),
    failure: null,
  });
  await enqueue(tx, "run-events", event.applicationId);
}
