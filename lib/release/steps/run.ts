import type { Actor } from "@/lib/kernel/access/actor";
import { type Audit, auditedTransaction } from "@/lib/kernel/audit/audited-transaction";
import type { Config } from "@/lib/platform/runtime/config";
import { type Database, expectRows } from "@/lib/platform/runtime/database";
import type { Runtime } from "@/lib/platform/runtime/runtime";
import { auditOf, type Event, report, updateEvent } from "@/lib/estate/event-records/event";
import { stepNames } from "@/lib/platform/vocabulary/event-states";

/** One piece of work on one event. */
export interface Run {
  /** The connection that holds the runner's lock. A runner that has lost the lock can write nothing. */
  db: Database;
  config: Config;
  /** For the event's job, which takes connections of its own. */
  runtime: Runtime;
  /** Whoever asked for the work. */
  actor: Actor;
  event: Event;
}

export function inTransaction<Result>(
  { db, actor, event }: Run,
  work: (tx: Database, audit: Audit) => Promise<Result>,
): Promise<Result> {
  return auditedTransaction(db, actor, async (tx, audit) => {
    await expectRows(tx, event.objectCount);
    return work(tx, audit);
  });
}

/** Records that a step is complete, in the transaction that completes it. */
export async function recordStep(
  tx: Database,
  audit: Audit,
  event: Event,
  step: number,
  outcome: string,
): Promise<void> {
  await updateEvent(tx, event, { step });
  await report(tx, event, "info", `Step ${step}, ${stepNames[step - 1]}: ${outcome}.`);
  audit(auditOf(event, "step", { step, outcome }));
}

/** Does a step that is all in the database. `work` answers what it did. */
export function completeStep(
  run: Run,
  step: number,
  work: (tx: Database, audit: Audit) => Promise<string>,
): Promise<void> {
  return inTransaction(run, async (tx, audit) =>
    recordStep(tx, audit, run.event, step, await work(tx, audit)),
  );
}
