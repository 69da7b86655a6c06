import { eq, gt } from "drizzle-orm";
import { auditRecords } from "@/db/audit";
import { hashRecord } from "@/lib/kernel/audit/chain";
import type { EarlierHead } from "@/lib/kernel/audit/head";
import type { Database } from "@/lib/platform/runtime/database";
import type { Checked } from "./fault";

export async function verifyAudit(db: Database): Promise<Checked & { lastHash: string | null }> {
  const checked: Checked = { count: 0, faults: [] };
  let previous = { number: 0, hash: "" };
  for (;;) {
    const page = await db
      .select()
      .from(auditRecords)
      // A record with a number below 1 is listed like any other, so it must be seen here too.
      .where(checked.count > 0 ? gt(auditRecords.number, previous.number) : undefined)
      .orderBy(auditRecords.number)
      .limit(5000);
    if (page.length === 0) return { ...checked, lastHash: previous.hash || null };
    for (const record of page) {
      if (record.number < 1) {
        checked.faults.push({
          kind: "audit",
          message: `Audit record ${record.number} (${record.action} ${record.subject}) is no part of the chain.`,
        });
      } else if (record.number !== previous.number + 1) {
        checked.faults.push({
          kind: "audit",
          message: `The audit trail lacks records ${previous.number + 1} to ${record.number - 1}.`,
        });
      } else if (record.hash !== hashRecord(previous.hash, record)) {
        checked.faults.push({
          kind: "audit",
          message: `Audit record ${record.number} (${record.action} ${record.subject}) has been altered or moved.`,
        });
      }
      previous = record;
    }
    checked.count += page.length;
  }
}

/** Together with a whole chain, this shows that the trail up to that head is as it was. */
export async function verifyHead(db: Database, { number, hash }: EarlierHead): Promise<Checked> {
  const [record] = await db
    .select({ hash: auditRecords.hash })
    .from(auditRecords)
    .where(number === undefined ? eq(auditRecords.hash, hash) : eq(auditRecords.number, number));
  if (record?.hash === hash) return { count: 1, faults: [] };
  const message = record
    ? `Audit record ${number} no longer has the hash of the head. The trail has been written anew, or the head is another installation's.`
    : `The audit trail lacks the head's record ${number ?? hash}. It has been cut off, or restored from an older backup.`;
  return { count: 1, faults: [{ kind: "audit", message }] };
}
