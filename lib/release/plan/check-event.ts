import { isWorkspace } from "@/lib/platform/vocabulary/status-types";
import { checkArchiveWork } from "@/lib/release/old-versions/plan";
import { archiveWork } from "@/lib/estate/routes/archive-routes";
import { noteAuthors } from "@/lib/release/approvals/authors";
import type { Event } from "@/lib/estate/event-records/event";
import type { Origin } from "./origin";
import { refreshPlan } from "./plan-entries";
import { retires, takesFiles, targetOf } from "@/lib/estate/routes/route-kinds";
import type { Config } from "@/lib/platform/runtime/config";
import type { Database } from "@/lib/platform/runtime/database";
import { eventChecks, type Movement } from "./check";
import type { Finding } from "@/lib/platform/vocabulary/finding";
import { replaceFindings } from "@/lib/estate/event-records/stored-findings";

/** Checks the destination as it would be after the event, and stores what is found. */
export async function checkEvent(tx: Database, config: Config, event: Event, origin?: Origin): Promise<void> {
  if (archiveWork(event)) return checkArchiveWork(tx, event);
  const movement = movementOf(event);
  const findings: Finding[][] = [];
  for (const { on, find } of await eventChecks.get()) {
    if (on && !on.includes(movement)) continue;
    const found = await find(tx, event, { config, origin });
    // An incorporation takes what it is given.
    if (on && event.from.type === "incorporation")
      for (const finding of found) if (finding.severity === "error") finding.severity = "warning";
    findings.push(found);
  }
  await replaceFindings(tx, event, findings.flat());
}

/** Takes in what has happened since the event's plan was last checked, and checks it as it stands. Notes its authors too. */
export async function checkAgain(tx: Database, config: Config, event: Event): Promise<void> {
  await refreshPlan(tx, event);
  await checkEvent(tx, config, event);
  await noteAuthors(tx, event);
}

function movementOf(event: Event): Movement {
  if (isWorkspace(targetOf(event).type) && !takesFiles(event)) return "check-out";
  return retires(event) ? "retirement" : "arrival";
}
