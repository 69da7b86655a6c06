import { and, eq, gt, like, max, not, type SQL } from "drizzle-orm";
import { auditRecords } from "@/db/audit";
import { isWorkspace } from "@/lib/applications/status-types";
import { checkArchiveWork } from "@/lib/archive/plan";
import { archiveWork } from "@/lib/archive/route";
import { findUnusableVersions } from "@/lib/archive/unusable-versions";
import { fellowsOf } from "@/lib/event-groups/fellows";
import { noteAuthors } from "@/lib/events/authors";
import { planDestination } from "@/lib/events/destination-files";
import { type Event, retires, takesFiles, targetOf, updateEvent } from "@/lib/events/event";
import type { Origin } from "@/lib/events/plan/origin";
import { refreshPlan } from "@/lib/events/plan/plan-entries";
import { findUntransferable } from "@/lib/exchange/send";
import { isExitOn } from "@/lib/exits/exit-scope";
import { findByExits } from "@/lib/exits/plan-exits";
import type { Config } from "@/lib/runtime/config";
import type { Database } from "@/lib/runtime/database";
import { findTranslations } from "@/lib/translations/plan-translations";
import { checkReferences } from "./check-references";
import { checkWithdrawn } from "./check-withdrawn";
import { findCheckedOut } from "./checked-out";
import type { Finding } from "./finding";
import { findOverwrites, overwriteCodes } from "./overwritten-files";
import { findPartialChanges } from "./partial-change";
import { findRegressions } from "./regression";
import { alongside, runOf } from "./status-change";
import { findStillPlaced } from "./still-placed";
import { findStillUsed } from "./still-used";
import { replaceFindings } from "./stored-findings";
import { findUndocumented } from "./undocumented";

/** Checks the destination as it would be after the event, and stores what is found. */
export async function checkEvent(tx: Database, config: Config, event: Event, origin?: Origin): Promise<void> {
  if (archiveWork(event)) return checkArchiveWork(tx, event);
  const [last] = await tx.select({ number: max(auditRecords.number) }).from(auditRecords);
  await updateEvent(tx, event, { checkedAfter: last?.number, checkedWith: compiledTypes(config) });
  const findings = await checkObjects(tx, config, event, origin);
  // An incorporation takes what it is given.
  if (event.from.type === "incorporation")
    for (const finding of findings) if (finding.severity === "error") finding.severity = "warning";
  await replaceFindings(tx, event, [
    ...findings,
    ...(await findUnusableVersions(tx, event)),
    ...(await findUntransferable(tx, event)),
    ...(await findCheckedOut(tx, event)),
    ...(await findTranslations(tx, event)),
    ...(await findByExits(tx, event)),
    ...(await overwrites(tx, event)),
  ]);
}

/** Takes in what has happened since the event's plan was last checked, and checks it as it stands. Notes its authors too. */
export async function checkAgain(tx: Database, config: Config, event: Event): Promise<void> {
  if (await onlyFilesCanDiffer(tx, config, event))
    return replaceFindings(tx, event, await overwrites(tx, event), overwriteCodes);
  await refreshPlan(tx, event);
  await checkEvent(tx, config, event);
  await noteAuthors(tx, event);
}

async function overwrites(tx: Database, event: Event): Promise<Finding[]> {
  return findOverwrites(tx, event, await planDestination(tx, event, { unlessEmpty: true }));
}

function compiledTypes({ compile }: Config): string {
  return Object.keys(compile).sort().join();
}

/**
 * The configuration writes no audit record, and an exit may depend on anything at all. Files from anywhere but a
 * workspace get their bases after the plan is written, and a run that was reset has changed its plan.
 */
async function onlyFilesCanDiffer(tx: Database, config: Config, event: Event): Promise<boolean> {
  if (
    archiveWork(event) ||
    (takesFiles(event) && (!isWorkspace(event.from.type) || event.locked || isExitOn("duplicateObject"))) ||
    event.checkedWith !== compiledTypes(config) ||
    isExitOn("changeControl") ||
    isExitOn("fileTranslation")
  )
    return false;
  return nothingElseHappened(tx, event);
}

/** Every change writes an audit record. If all since the last check are about this event, what the database alone decides is as it was. */
export async function nothingElseHappened(tx: Database, event: Event): Promise<boolean> {
  if (event.checkedAfter === null || event.checkedWith === null) return false;
  const isOwn = and(eq(auditRecords.subject, event.name), like(auditRecords.action, "event.%")) as SQL;
  const others = await tx
    .select({ number: auditRecords.number })
    .from(auditRecords)
    .where(and(gt(auditRecords.number, event.checkedAfter), not(isOwn)))
    .limit(1);
  return others.length === 0;
}

async function checkObjects(tx: Database, config: Config, event: Event, origin?: Origin): Promise<Finding[]> {
  // A workspace need not be whole, and may hold any version.
  if (isWorkspace(targetOf(event).type) && !takesFiles(event)) return [];
  if (retires(event)) {
    const change = runOf(event);
    return [
      ...(await findStillPlaced(tx, change)),
      ...(await findRegressions(tx, event)),
      ...(await findStillUsed(tx, change, alongside(change, (await fellowsOf(tx, event)).map(runOf)))),
    ];
  }
  return [
    ...(await checkReferences(tx, config, event, origin)),
    ...(await findRegressions(tx, event)),
    ...(await checkWithdrawn(tx, event)),
    ...(await findPartialChanges(tx, event)),
    ...(await findUndocumented(tx, event)),
  ];
}
