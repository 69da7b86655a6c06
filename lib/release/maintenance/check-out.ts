import { sql } from "drizzle-orm";
import * as z from "zod";
import { findApplication, findStatus } from "@/lib/estate/applications/find";
import { eventSummary, summarize } from "@/lib/estate/event-records/event-summary";
import { operation, query, type ReadContext } from "@/lib/kernel/operations/operation";
import { type Database, rows } from "@/lib/platform/runtime/database";
import { applicationName, description, entityName } from "@/lib/platform/vocabulary/fields";
import { listEntry, listInput } from "@/lib/platform/vocabulary/list-input";
import { addAndPlan } from "@/lib/release/events/add-event";
import { findRequest } from "@/lib/release/requests/request";
import { isClause, type ListEntry } from "@/lib/text/formats/object-list";
import { Refusal } from "@/lib/text/refusal";

const under = z.object({
  application: applicationName,
  status: entityName.default("MAINTENANCE").describe("The maintenance status."),
  request: entityName.optional().describe("The maintenance request that the change belongs to."),
});

export async function requireMaintenance(db: Database, name: string, field = "status"): Promise<number> {
  const { id, type } = await findStatus(db, name);
  if (type === "maintenance") return id;
  throw new Refusal(
    "invalid",
    "wrong-status-type",
    `${name} is of type ${type}. Objects are checked out to a maintenance status.`,
    field,
  );
}

/** An event under a request says what the request says, unless it is given words of its own. */
async function describe(db: Database, input: { description?: string; request?: string }): Promise<string> {
  return input.description || (input.request ? (await findRequest(db, input.request)).subject : "");
}

/** What went out under the request and is still there, checked in or not. Without a request, what the user has out. */
async function checkedOutList(
  { tx, user }: ReadContext,
  input: z.output<typeof under>,
): Promise<ListEntry[]> {
  const application = await findApplication(tx, input.application);
  const whose = input.request
    ? sql`l.request_id = ${(await findRequest(tx, input.request)).id} and l.state in ('open', 'updated', 'unchanged')`
    : sql`l.out_by = ${user.name} and l.state = 'open'`;
  const list = await rows<ListEntry>(
    tx,
    sql`select distinct o.name, v.type from change_logs l join objects o on o.id = l.object_id
          join placements p on p.object_id = l.object_id and p.status_id = l.status_id and p.closed_at is null
          join versions v on v.id = p.version_id
        where o.application_id = ${application.id} and l.status_id = ${await requireMaintenance(tx, input.status)} and ${whose} order by 1, 2`,
  );
  if (list.length > 0) return list;
  throw new Refusal(
    "not-found",
    "nothing-checked-out",
    `Nothing of ${application.name} is checked out to ${input.status} ${input.request ? `under ${input.request}` : `by ${user.name}`}. Check something out first.`,
    "request",
  );
}

export const listCheckedOut = query({
  name: "maintenance.list",
  summary:
    "The object list of what is checked out under a request (PAC's GENTYPE M), or without one, by the caller.",
  right: "sign-in",
  access: { kind: "logs", needs: "read" },
  input: under,
  output: z.array(listEntry),
  run: checkedOutList,
});

export const checkOut = operation({
  name: "maintenance.checkOut",
  summary:
    "Add and validate the event that brings objects from CONTROL to maintenance, in the versions that a status holds.",
  right: "sign-in",
  access: {
    kind: "events",
    needs: "modify",
    targets: ({ application, status, request }) => ({ application, status, request }),
  },
  input: under.extend({
    list: listInput,
    heldIn: entityName.default("PRODUCTION").describe("Take the versions that this status holds."),
    description: description.optional(),
  }),
  output: eventSummary,
  async run(context, { application, status, request, heldIn, ...input }) {
    await requireMaintenance(context.tx, status);
    if (heldIn && input.list.some(isClause))
      throw new Refusal(
        "invalid",
        "conflicting-options",
        `A select clause takes the latest versions, not those in ${heldIn}. List the objects by name.`,
        "list",
      );
    const list = input.list.map((entry) =>
      entry.version || entry.status ? entry : { ...entry, status: heldIn },
    );
    const description = await describe(context.tx, { ...input, request });
    return summarize(
      await addAndPlan(context, { application, from: "CONTROL", to: status, list, request, description }),
    );
  },
});

export const checkIn = operation({
  name: "maintenance.checkIn",
  summary:
    "Add and validate the event that takes what is checked out onward. To RETIRE, it cancels the check-out.",
  right: "sign-in",
  access: {
    kind: "events",
    needs: "modify",
    targets: ({ application, status, request }) => ({ application, status, request }),
  },
  input: under.extend({
    to: entityName.describe("The status that the objects go on to. RETIRE cancels the check-out."),
    description: description.optional(),
  }),
  output: eventSummary,
  async run(context, input) {
    const { application, status: from, to, request } = input;
    const list = await checkedOutList(context, input);
    const description = await describe(context.tx, input);
    return summarize(await addAndPlan(context, { application, from, to, list, request, description }));
  },
});
