import { table, saved, purged } from "@/lib/text/formats/printing";
import { eq, getTableColumns, sql } from "drizzle-orm";
import * as z from "zod";
import { applications, statuses } from "@/db/applications";
import type { Audit } from "@/lib/kernel/audit/audited-transaction";
import { operation, query } from "@/lib/kernel/operations/operation";
import { type Database, only, rows } from "@/lib/platform/runtime/database";
import {
  described,
  describedView,
  entityName,
  modified,
  requireRevision,
  revision,
  stampsView,
  statusName,
} from "@/lib/platform/vocabulary/fields";
import {
  builtInFault,
  byLifeCycle,
  statusType,
  type StatusType,
} from "@/lib/platform/vocabulary/status-types";
import { listSome, Refusal, refuseIf } from "@/lib/text/refusal";
import { findApplication, findStatus, type Status } from "./find";
import { requireNoBaseline } from "./find-baseline";
import { withoutStamps } from "./without-stamps";
import { statusRenameFault } from "./configured-names";

const statusView = z.object({ name: z.string(), type: statusType, ...describedView, ...stampsView });

const neighbour = entityName.optional().describe("The application that a neighbour status stands for.");

async function neighbourIdFor(
  tx: Database,
  type: StatusType,
  name: string | undefined,
): Promise<number | undefined> {
  if (name === undefined) return undefined;
  if (type === "neighbour") return (await findApplication(tx, name)).id;
  throw new Refusal(
    "invalid",
    "not-a-neighbour",
    `Only a neighbour status stands for an application, and this one is of type ${type}.`,
    "neighbour",
  );
}

// An object list tells a status from a version by this.
const newName = entityName.refine((name) => !/^\d+$/.test(name), "a status's name cannot be all digits");
const chosenType = statusType.exclude(["control", "archive", "retire"]);

async function requireFree(tx: Database, name: string, field: string): Promise<void> {
  if (await tx.$count(statuses, eq(statuses.name, name)))
    throw new Refusal(
      "conflict",
      "name-taken",
      `There is a status ${name} already. Choose another name.`,
      field,
    );
  await requireNoBaseline(tx, name, field);
}

async function createStatus(
  tx: Database,
  audit: Audit,
  values: typeof statuses.$inferInsert,
  field: string,
): Promise<Status> {
  await requireFree(tx, values.name, field);
  audit({ action: "status.added", subject: values.name, details: { ...values } });
  return only(await tx.insert(statuses).values(values).returning());
}

/** One of the statuses that an import uses. It is added again if it has been renamed or purged. */
export async function usualStatus(
  tx: Database,
  audit: Audit,
  username: string,
  type: StatusType,
): Promise<Status> {
  const name = type.toUpperCase();
  const [found] = await tx.select().from(statuses).where(eq(statuses.name, name));
  if (found && found.type !== type)
    throw new Refusal(
      "conflict",
      "wrong-status-type",
      `An import needs ${name} to be of type ${type}, and it is of type ${found.type}. Rename that status.`,
    );
  return found ?? createStatus(tx, audit, { name, type, addedBy: username }, "status");
}

async function lockStatus(tx: Database, name: string): Promise<Status> {
  await tx.select().from(statuses).where(eq(statuses.name, name)).for("update");
  return findStatus(tx, name);
}

/** History refers to a status, and reads differently if its type changes. */
async function requireUnused(tx: Database, { id, name }: Status, done: string): Promise<void> {
  const users = await rows<{ name: string }>(
    tx,
    sql`select name from applications where id in (
          select application_id from links where status_id = ${id} union select application_id from events where ${id} in (from_status_id, to_status_id)
          union select application_id from baselines where status_id = ${id}
          union select o.application_id from placements p join objects o on o.id = p.object_id where p.status_id = ${id})
        order by name`,
  );
  if (users.length > 0)
    throw new Refusal(
      "conflict",
      "status-in-use",
      `${name} cannot be ${done}: ${listSome(users.map((user) => user.name))} is linked to it, or has history in it.`,
    );
}

export const listStatuses = query({
  name: "status.list",
  summary: "All statuses, in life-cycle order.",
  right: "sign-in",
  access: { kind: "statuses", needs: "list" },
  input: z.object({}),
  output: z.array(statusView.extend({ neighbour: z.string().nullable() })),
  command: {
    words: "status list",
    print: (all) =>
      table(
        all,
        {
          STATUS: (s) => s.name,
          TYPE: (s) => (s.neighbour ? `${s.type} (${s.neighbour})` : s.type),
          KEYWORDS: (s) => s.keywords.join(", ") || null,
          DESCRIPTION: (s) => s.description,
        },
        "",
      ),
  },
  run: async ({ tx, user }) =>
    user.may.statuses === "none"
      ? []
      : (
          await tx
            .select({ ...getTableColumns(statuses), neighbour: applications.name })
            .from(statuses)
            .leftJoin(applications, eq(applications.id, statuses.neighbourId))
        ).sort(byLifeCycle),
});

export const addStatus = operation({
  name: "status.add",
  summary: "Add a stage of the life cycle, such as a second test.",
  right: "administer",
  access: {
    kind: "statuses",
    needs: "modify",
    targets: ({ neighbour, status }) => ({ readsApplication: neighbour, status }),
  },
  input: z.object({
    status: newName.describe("The new status's name."),
    type: chosenType.describe("Its stage of the life cycle."),
    neighbour,
    ...described,
  }),
  output: statusView,
  command: {
    words: "status add",
    arguments: {
      status: "<name>",
      type: { usage: "<type>", choices: false, read: (type) => type.toLowerCase() },
    },
    flags: { neighbour: "--neighbour <app>", keywords: "--keyword <word>" },
    examples: ["status add USER_TEST test"],
    print: saved,
  },
  async run({ tx, user, audit }, { status: name, neighbour, ...fields }) {
    const neighbourId = await neighbourIdFor(tx, fields.type, neighbour);
    return createStatus(tx, audit, { name, ...fields, neighbourId, addedBy: user.name }, "status");
  },
});

export const copyStatus = operation({
  name: "status.copy",
  summary: "Add a status with another's type, description and keywords.",
  right: "administer",
  access: { kind: "statuses", needs: "modify", targets: ({ status }) => ({ status }) },
  input: z.object({ status: statusName, to: newName.describe("The copy's name.") }),
  output: statusView,
  command: {
    words: "status copy",
    arguments: { status: "<name>", to: "<new-name>" },
    print: saved,
  },
  async run({ tx, user, audit }, input) {
    const original = await findStatus(tx, input.status);
    refuseIf(builtInFault(original, "copied"));
    return createStatus(tx, audit, { ...withoutStamps(original), name: input.to, addedBy: user.name }, "to");
  },
});

export const modifyStatus = operation({
  name: "status.modify",
  summary: "Change a status's description or keywords, or the type of one that nothing uses.",
  right: "administer",
  access: {
    kind: "statuses",
    needs: "modify",
    targets: ({ neighbour, status }) => ({ readsApplication: neighbour, status }),
  },
  input: z.object({
    status: statusName,
    revision,
    type: chosenType
      .optional()
      .describe("Its stage of the life cycle. It can change only while no application uses the status."),
    neighbour,
    ...described,
  }),
  output: statusView,
  command: {
    words: "status modify",
    arguments: { status: "<name>" },
    flags: {
      type: { choices: false, read: (type) => type.toLowerCase() },
      neighbour: "--neighbour <app>",
      keywords: "--keyword <word>",
    },
    print: saved,
  },
  async run({ tx, user, audit }, { status: name, revision, neighbour, ...fields }) {
    const status = await lockStatus(tx, name);
    requireRevision(name, status, revision);
    if (fields.type && fields.type !== status.type) {
      refuseIf(builtInFault(status, "given another type"));
      await requireUnused(tx, status, "given another type");
    }
    const neighbourId = await neighbourIdFor(tx, fields.type ?? status.type, neighbour);
    audit({ action: "status.modified", subject: name, details: { ...fields, neighbour } });
    return only(
      await tx
        .update(statuses)
        .set({ ...fields, neighbourId, ...modified(status, user) })
        .where(eq(statuses.id, status.id))
        .returning(),
    );
  },
});

export const renameStatus = operation({
  name: "status.rename",
  summary: "Give a status another name. Lists and decks that name it must then use the new one.",
  right: "administer",
  access: { kind: "statuses", needs: "modify", targets: ({ status }) => ({ status }) },
  input: z.object({ status: statusName, to: newName.describe("The new name.") }),
  output: statusView,
  command: {
    words: "status rename",
    arguments: { status: "<name>", to: "<new-name>" },
    print: saved,
  },
  async run({ tx, config, user, audit }, { to, ...input }) {
    const status = await lockStatus(tx, input.status);
    refuseIf(builtInFault(status, "renamed"));
    await requireFree(tx, to, "to");
    refuseIf(statusRenameFault(config, status.name, to));
    audit({ action: "status.renamed", subject: status.name, details: { to } });
    return only(
      await tx
        .update(statuses)
        .set({ name: to, ...modified(status, user) })
        .where(eq(statuses.id, status.id))
        .returning(),
    );
  },
});

export const purgeStatus = operation({
  name: "status.purge",
  summary: "Remove a status that no application is linked to or has history in.",
  right: "administer",
  access: { kind: "statuses", needs: "modify", targets: ({ status }) => ({ status }) },
  input: z.object({ status: statusName }),
  output: statusView,
  command: {
    words: "status purge",
    arguments: { status: "<name>" },
    print: purged,
  },
  async run({ tx, audit }, input) {
    const status = await lockStatus(tx, input.status);
    refuseIf(builtInFault(status, "purged"));
    await requireUnused(tx, status, "purged");
    await tx.delete(statuses).where(eq(statuses.id, status.id));
    audit({ action: "status.purged", subject: status.name, details: { type: status.type } });
    return status;
  },
});
