import { createHash } from "node:crypto";
import { desc } from "drizzle-orm";
import { auditRecords } from "@/db/audit";
import type { Actor } from "@/lib/kernel/access/actor";
import { lockUntilCommit } from "@/lib/platform/runtime/advisory-locks";
import type { Database } from "@/lib/platform/runtime/database";

export interface AuditEntry {
  action: string;
  /** The name of what was acted on. */
  subject: string;
  application?: string;
  details?: Record<string, unknown>;
}

export type AuditRecord = typeof auditRecords.$inferSelect;

/** Postgres reorders an object's keys, so the hash is taken over JSON with sorted ones. */
export function canonicalJson(value: unknown): string {
  return JSON.stringify(value, (_key, each: unknown) =>
    each && typeof each === "object" && !Array.isArray(each)
      ? Object.fromEntries(Object.entries(each).sort(([a], [b]) => (a < b ? -1 : 1)))
      : each,
  );
}

export function hashRecord(previousHash: string, record: Omit<AuditRecord, "hash">): string {
  const { number, at, username, systemUser, channel, action, application, subject, details } = record;
  const fields = [
    previousHash,
    number,
    at,
    username,
    systemUser,
    channel,
    action,
    application,
    subject,
    details,
  ];
  return createHash("sha256").update(canonicalJson(fields)).digest("hex");
}

/** Call this last in a transaction: the chain's lock is held until the commit, and every change needs it. */
export async function appendAudit(tx: Database, actor: Actor, entries: readonly AuditEntry[]): Promise<void> {
  await lockUntilCommit(tx, "auditChain");
  const [head] = await tx
    .select({ number: auditRecords.number, hash: auditRecords.hash })
    .from(auditRecords)
    .orderBy(desc(auditRecords.number))
    .limit(1);

  let previous = head ?? { number: 0, hash: "" };
  const records = entries.map(({ action, subject, application, details }) => {
    const record = {
      number: previous.number + 1,
      at: new Date(),
      username: actor.username ?? "",
      systemUser: actor.systemUser ?? null,
      channel: actor.channel,
      action,
      application: application ?? null,
      subject,
      // Among the details, the token is under the hash without a change to how older records are hashed.
      details: { ...details, ...(actor.token && { token: actor.token }) },
    };
    previous = { number: record.number, hash: hashRecord(previous.hash, record) };
    return { ...record, hash: previous.hash };
  });
  for (let start = 0; start < records.length; start += 1000) {
    await tx.insert(auditRecords).values(records.slice(start, start + 1000));
  }
}
