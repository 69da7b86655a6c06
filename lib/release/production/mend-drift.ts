import { sql } from "drizzle-orm";
import * as z from "zod";
import { findDeployedLink } from "@/lib/estate/applications/deployed-link";
import { pathIfAny } from "@/lib/estate/applications/find";
import { auditOf, report } from "@/lib/estate/event-records/event";
import { eventSummary, summarize } from "@/lib/estate/event-records/event-summary";
import { betweenRuns } from "@/lib/estate/objects/between-runs";
import { findDrift } from "@/lib/estate/objects/drift";
import { operation } from "@/lib/kernel/operations/operation";
import { type Database, rows, table } from "@/lib/platform/runtime/database";
import {
  applicationName,
  entityName,
  objectName,
  reason,
  statusName,
} from "@/lib/platform/vocabulary/fields";
import { settleState } from "@/lib/release/approvals/approval-rules";
import { waiveFault } from "@/lib/release/approvals/permissions";
import { addAndPlan } from "@/lib/release/events/add-event";
import { requireMaintenance } from "@/lib/release/maintenance/check-out";
import type { ListEntry } from "@/lib/text/formats/object-list";
import { Refusal } from "@/lib/text/refusal";

// Putting drift back is an event, since only an authorized event may write to production.

const drifted = z.object({
  application: applicationName,
  status: statusName,
  objects: z
    .array(objectName)
    .max(100_000)
    .optional()
    .describe("The objects to take. Without any, every object that has drifted."),
  request: entityName.optional().describe("The maintenance request that the change belongs to."),
});

type Held = ListEntry & { hasBoth: boolean; lacksLoadable: boolean };

/** The versions that belong where the drifted files are. A file that is no object's has none. */
async function driftedVersions(
  tx: Database,
  input: z.output<typeof drifted>,
  kinds: string[],
): Promise<Held[]> {
  const { application, status, link } = await findDeployedLink(tx, input);
  const { drift } = await betweenRuns(tx, link, () => findDrift(tx, link));
  const wanted = new Set(input.objects);
  const objects = drift.flatMap(({ kind, object }) =>
    object && kinds.includes(kind) && (wanted.size === 0 || wanted.has(object.name)) ? object : [],
  );
  const found = new Set(objects.map(({ name }) => name));
  const clean = [...wanted].find((name) => !found.has(name));
  if (clean || objects.length === 0) {
    const strays = drift.some(({ object }) => !object)
      ? " A file that is no object's must be removed by hand, or copied to a workspace."
      : "";
    const what = clean ? `The file of ${clean} is not` : "No object's file is";
    throw new Refusal(
      "not-found",
      "no-drift",
      `${what} ${kinds.join(" or ")} in ${status.name}.${strays}`,
      "objects",
    );
  }
  return rows<Held>(
    tx,
    sql`select distinct o.name, v.type, v.number as version, p.with_source and p.with_loadable as "hasBoth", v.loadable is not null and not p.with_loadable as "lacksLoadable"
        from ${table("d", objects, { name: "text", type: "text" })}
          join objects o on o.application_id = ${application.id} and o.name = d.name
          join placements p on p.object_id = o.id and p.status_id = ${status.id} and p.closed_at is null
          join versions v on v.id = p.version_id and v.type = d.type
        order by 1, 2`,
  );
}

const toList = (held: Held[]): ListEntry[] =>
  held.map(({ name, type, version }) => ({ name, type, version }));

export const putBack = operation({
  name: "drift.putBack",
  summary:
    "Add and validate the event that writes the placed versions over drifted files. It needs approval like any other; if the caller may waive the drift, the reason does that.",
  right: "sign-in",
  access: {
    kind: "events",
    needs: "modify",
    targets: ({ application, status, request }) => ({ application, status, request }),
  },
  input: drifted.extend({ reason }),
  output: eventSummary,
  async run(context, input) {
    const { tx, user, audit } = context;
    const { application, status, request, reason } = input;
    const held = await driftedVersions(tx, input, ["changed", "missing"]);
    const event = await addAndPlan(context, {
      application,
      from: "CONTROL",
      to: status,
      request,
      list: toList(held),
      description: `Put back what has drifted: ${reason}`,
      options: {
        expand: "none",
        alwaysSendSource: held.some(({ hasBoth }) => hasBoth),
        omitLoadables:
          held.every(({ hasBoth }) => !hasBoth) && held.some(({ lacksLoadable }) => lacksLoadable),
      },
    });
    if (waiveFault(user, event, await pathIfAny(tx, event))) return summarize(event);
    const { rowCount } = await tx.execute(sql`
      insert into waivers (event_id, code, object_id, evidence, reason, username)
      select distinct event_id, code, object_id, evidence, ${reason}, ${user.name} from findings where event_id = ${event.id} and code = 'drift'`);
    if (rowCount) {
      await settleState(tx, event);
      await report(tx, event, "warning", `The drift findings were waived by ${user.name}: ${reason}`);
      audit(auditOf(event, "waived", { code: "drift", findings: rowCount, reason }));
    }
    return summarize(event);
  },
});

export const takeIntoMaintenance = operation({
  name: "drift.takeIntoMaintenance",
  summary:
    "Add and validate the check-out that brings drifted files to maintenance, as edits of the versions that belong there.",
  right: "sign-in",
  access: {
    kind: "events",
    needs: "modify",
    targets: ({ application, status, request }) => ({ application, status, request }),
  },
  input: drifted.extend({ to: entityName.default("MAINTENANCE").describe("The maintenance status.") }),
  output: eventSummary,
  async run(context, input) {
    const { application, status, to, request } = input;
    await requireMaintenance(context.tx, to, "to");
    const list = toList(await driftedVersions(context.tx, input, ["changed"]));
    const description = `Take into maintenance what has drifted in ${status}`;
    const options = { expand: "none", driftOf: status } as const;
    return summarize(
      await addAndPlan(context, { application, from: "CONTROL", to, request, list, description, options }),
    );
  },
});
