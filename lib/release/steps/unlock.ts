import { type SQL, sql } from "drizzle-orm";
import { findLink } from "@/lib/estate/applications/find";
import { openForAction } from "@/lib/estate/event-records/commits";
import { auditOf, type Event, report, updateEvent } from "@/lib/estate/event-records/event";
import { filesOf, stampNow, unplace } from "@/lib/estate/placements/placements";
import { leavesOrigin } from "@/lib/estate/routes/route-kinds";
import type { Audit } from "@/lib/kernel/audit/audited-transaction";
import { array, type Database, rows } from "@/lib/platform/runtime/database";
import { stepNames } from "@/lib/platform/vocabulary/event-states";
import { isWorkspace } from "@/lib/platform/vocabulary/status-types";
import { tellOriginDeletion } from "@/lib/release/event-exits/run-exits";
import { placedOfPlan, planRewrite, type Rewrite } from "@/lib/release/plan/destination-files";
import { counted } from "@/lib/text/formats/counted";
import { closeJournals, openJournal, recordRewrite, rewriteFiles } from "./journal";
import { dropOwedCommands, runOwedCommands } from "./link-commands";
import { completeStep, inTransaction, recordStep, type Run } from "./run";
import { runEventJob } from "./run-event-job";

export const UNLOCKED = stepNames.length;

/** Step 7. A move leaves its origin only now, when the destination is safe and its link's command and the job have run. */
export async function unlock(run: Run): Promise<void> {
  const { event } = run;
  const hasLeft = (await runOwedCommands(run)).includes("move");
  await runEventJob(run);
  if (leavesOrigin(event) && !hasLeft) return leaveOrigin(run);
  return completeStep(run, UNLOCKED, (tx, audit) => completeEvent(tx, audit, event));
}

async function leaveOrigin(run: Run): Promise<void> {
  const { event } = run;
  const { removal, newer, later } = await journalOrigin(run);
  await rewriteFiles(run, [removal]);
  const owesCommand = await inTransaction(run, async (tx, audit) => {
    // A newer file in a workspace is still based on the version that left.
    const staying = isWorkspace(event.from.type) ? newer.map(({ objectId }) => objectId) : [];
    const leaving = sql`select object_id from (${placedAsPlanned(event)}) p where object_id <> all(${array(staying, "int")})`;
    await unplace(tx, await stampNow(tx, event.id), event.from.id, leaving);
    await closeJournals(tx, event);
    const stays = [
      ...newer.map(({ name, path }) => `${name}: ${path} is not the file that was moved`),
      ...later.map(({ name, number }) => `${name}: version ${number} came after the one that was moved`),
    ];
    await report(
      tx,
      event,
      "warning",
      stays.map((what) => `${what}, and stays in ${event.from.name}.`),
    );
    const removed = `${counted(removal.changes.length, "file")} removed from ${event.from.name}`;
    if (await recordRewrite(tx, event, removal, "move")) {
      await report(tx, event, "info", `${removed}.`);
      audit(auditOf(event, "origin-left", { files: removal.changes.length }));
      return true;
    }
    await recordStep(tx, audit, event, UNLOCKED, `${removed}; ${await completeEvent(tx, audit, event)}`);
    return false;
  });
  if (owesCommand) await unlock(run);
}

/** Another event may have changed the origin since validation, and what it put there is not this move's to take. */
function placedAsPlanned(event: Event): SQL {
  return sql`${placedOfPlan(event, event.from.id)} and e.in_origin and p.version_id = e.version_id`;
}

interface Origin {
  removal: Rewrite;
  newer: Rewrite["foreign"];
  later: { name: string; number: number }[];
}

function journalOrigin(run: Run): Promise<Origin> {
  const { event } = run;
  return inTransaction(run, async (tx, audit) => {
    const link = await findLink(tx, event.application, event.from);
    await tellOriginDeletion(tx, event, link);
    const keepsLoadables = event.options.keepLoadables && isWorkspace(event.from.type);
    const leaving = sql`select version_id, form, with_source, with_loadable and not ${keepsLoadables} as with_loadable from (${placedAsPlanned(event)}) p`;
    const everything = await planRewrite(
      link,
      await filesOf(tx, leaving),
      [],
      await openForAction(tx, event, link, "move"),
    );
    const kept = new Set(everything.foreign.map(({ path }) => path));
    const removal = {
      ...everything,
      changes: everything.changes.filter(({ path }) => !kept.has(path)),
      foreign: [],
    };
    await openJournal(tx, audit, event, removal, "move");
    const later = await rows<Origin["later"][number]>(
      tx,
      sql`select o.name, v.number
          from (${placedOfPlan(event, event.from.id)} and e.in_origin and p.version_id <> e.version_id) p
            join objects o on o.id = p.object_id join versions v on v.id = p.version_id
          order by o.name`,
    );
    return { removal, newer: everything.foreign, later };
  });
}

export async function completeEvent(tx: Database, audit: Audit, event: Event): Promise<string> {
  await dropOwedCommands(tx, event);
  await updateEvent(tx, event, {
    state: "completed",
    locked: false,
    task: null,
    failure: null,
    endedAt: new Date(),
  });
  audit(
    auditOf(event, "completed", {
      from: event.from.name,
      to: event.to.name,
      planHash: event.planHash,
      objects: event.objectCount,
    }),
  );
  return "the event is completed";
}
