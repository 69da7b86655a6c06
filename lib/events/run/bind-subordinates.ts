import { sql } from "drizzle-orm";
import { storeBuilds } from "@/lib/builds/build";
import { bindAndCheck } from "@/lib/findings/check-references";
import type { Finding } from "@/lib/findings/finding";
import { counted } from "@/lib/formats/counted";
import { type Database, rows } from "@/lib/runtime/database";
import type { FreshOutlines } from "@/lib/xref/scan-store";
import { control } from "@/lib/xref/scope";
import { loadSystemObjects } from "@/lib/xref/system-objects";
import { type Event, takesFiles } from "../event";
import { linkerAfter, loadPlanned } from "../plan/planned-objects";

/**
 * Step 3. Each subordinate is the version in the event, else the latest in CONTROL, else a step application's.
 * What it finds wrong is only ever a warning: an event has been checked by now, and an incorporation takes anything.
 */
export async function bindSubordinates(
  tx: Database,
  event: Event,
  freshOutlines?: FreshOutlines,
): Promise<{ outcome: string; findings: Finding[] }> {
  const planned = takesFiles(event) && (await createsAny(tx, event)) ? await loadPlanned(tx, event) : [];
  const created = planned.filter(({ creates }) => creates);
  if (created.length === 0) return { outcome: "the versions keep what they were built with", findings: [] };

  const rules = {
    destination: "CONTROL",
    isSystemObject: await loadSystemObjects(tx),
    requireCallees: false,
    wasAlwaysAbsent: () => true,
  };
  const linker = await linkerAfter(tx, event, control, planned);
  const { builds, findings } = await bindAndCheck(tx, linker, created, rules, freshOutlines);
  await storeBuilds(tx, builds);
  const bindings = builds.reduce((sum, { subordinates }) => sum + subordinates.length, 0);
  return { outcome: `${counted(bindings, "binding")} to exact versions`, findings };
}

async function createsAny(db: Database, event: Event): Promise<boolean> {
  return (
    (await rows(db, sql`select from plan_entries where event_id = ${event.id} and creates limit 1`)).length >
    0
  );
}
