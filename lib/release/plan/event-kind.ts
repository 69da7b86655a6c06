import type { Event } from "@/lib/estate/event-records/event";
import { type KindName, kindOf } from "@/lib/estate/routes/route-kinds";
import type { Database } from "@/lib/platform/runtime/database";
import { slot } from "@/lib/platform/runtime/slot";
import type { Task } from "@/lib/platform/vocabulary/event-states";
import type { UndoPlan } from "@/lib/release/runner/undo-plan";
import type { Run } from "@/lib/release/steps/run";
import type { Origin } from "./origin";

export interface PlanOutcome {
  count: number;
  /** The list's ranges that matched nothing. */
  emptyRanges: string[];
}

/** How one kind of event plans, runs and undoes. Its checks name it themselves, in `lib/assembly/wiring/checks.ts`. */
export interface EventKind {
  openOrigin(tx: Database, event: Event): Promise<Origin>;
  /** Resolves the list, and writes the plan. */
  plan(tx: Database, event: Event, origin: Origin): Promise<PlanOutcome>;
  /** Says which versions the new ones grew from, where the origin's placements do not tell. */
  setBases?(tx: Database, event: Event): Promise<void>;
  /** Goes on from the first step that is not complete. */
  run(run: Run): Promise<void>;
  /** What an undo would do now. It changes nothing. */
  planUndo(db: Database, event: Event): Promise<UndoPlan>;
  undo(run: Run, task: Extract<Task, { kind: "undo" }>): Promise<void>;
}

export const eventKinds = slot<Record<KindName, EventKind>>("the kinds of event");

export async function definitionOf(event: Event): Promise<EventKind> {
  return (await eventKinds.get())[kindOf(event).name];
}

export async function openOrigin(tx: Database, event: Event): Promise<Origin> {
  return (await definitionOf(event)).openOrigin(tx, event);
}

export async function planUndo(db: Database, event: Event): Promise<UndoPlan> {
  return (await definitionOf(event)).planUndo(db, event);
}
