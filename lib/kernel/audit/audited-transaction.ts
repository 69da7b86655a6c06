import type { Actor } from "@/lib/kernel/access/actor";
import type { Database } from "@/lib/platform/runtime/database";
import { appendAudit, type AuditEntry } from "./chain";

export type Audit = (entry: AuditEntry) => void;

/** The one way to change data: the change and its audit records commit together, and there must be a record. */
export function auditedTransaction<Result>(
  db: Database,
  actor: Actor,
  work: (tx: Database, audit: Audit) => Promise<Result>,
): Promise<Result> {
  return db.transaction(async (tx) => {
    const entries: AuditEntry[] = [];
    const result = await work(tx, (entry) => entries.push(entry));
    if (entries.length === 0) throw new Error("A change wrote no audit record");
    await appendAudit(tx, actor, entries);
    return result;
  });
}
