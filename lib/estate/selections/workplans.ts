import { table, saved, purged } from "@/lib/text/formats/printing";
import { eq } from "drizzle-orm";
import * as z from "zod";
import { workplans } from "@/db/selections";
import { noTargets } from "@/lib/kernel/operations/access";
import { type ChangeContext, operation, query } from "@/lib/kernel/operations/operation";
import { type Database, only } from "@/lib/platform/runtime/database";
import {
  changedName,
  copyName,
  description,
  entityName,
  modified,
  requireRevision,
  revision,
  stampsView,
  text,
} from "@/lib/platform/vocabulary/fields";
import { installedTypes } from "@/lib/platform/vocabulary/installed-types";
import { LONGEST_WORKPLAN, parseWorkplan } from "@/lib/text/formats/select/workplan-text";
import { Refusal } from "@/lib/text/refusal";
import { findWorkplan, type Workplan } from "./find-workplan";

const view = z.object({ name: z.string(), text: z.string(), description: z.string(), ...stampsView });
const named = z.object({ workplan: entityName.describe("The workplan's name.") });

const workplanText = text(LONGEST_WORKPLAN)
  .transform((given) => {
    try {
      parseWorkplan(given, installedTypes());
    } catch (error) {
      throw error instanceof Refusal ? new Refusal("invalid", error.code, error.message, "text") : error;
    }
    return given
      .replace(/^\ufeff/, "")
      .replace(/\r\n?/g, "\n")
      .trimEnd();
  })
  .describe("Its text, headed TYPE SELECTION or TYPE LIST.");

async function requireFree(db: Database, name: string, field: string): Promise<void> {
  if (await db.$count(workplans, eq(workplans.name, name)))
    throw new Refusal(
      "conflict",
      "name-taken",
      `There is a workplan ${name} already. Choose another name.`,
      field,
    );
}

async function create(
  { tx, user, audit }: ChangeContext,
  values: Pick<Workplan, "name" | "text" | "description">,
  field: string,
): Promise<Workplan> {
  const { name, text, description } = values;
  await requireFree(tx, name, field);
  audit({ action: "workplan.added", subject: name, details: { text: text.slice(0, 10_000), description } });
  return only(await tx.insert(workplans).values({ name, text, description, addedBy: user.name }).returning());
}

/** Other people's events may name a workplan, so not everybody may change what it takes. */
async function lockOwn({ tx, user }: ChangeContext, name: string): Promise<Workplan> {
  const workplan = await findWorkplan(tx, name, true);
  if (workplan.addedBy === user.name || user.rights.includes("administer")) return workplan;
  throw new Refusal(
    "forbidden",
    "not-yours",
    `${name} is ${workplan.addedBy}'s. Ask them or an administrator, or make a copy.`,
  );
}

async function update(
  { tx, user }: ChangeContext,
  workplan: Workplan,
  changes: Partial<Workplan>,
): Promise<Workplan> {
  const values = { ...changes, ...modified(workplan, user) };
  return only(await tx.update(workplans).set(values).where(eq(workplans.name, workplan.name)).returning());
}

export const workplanOperations = [
  query({
    name: "workplan.list",
    summary: "All saved selections.",
    right: "sign-in",
    access: { kind: "none" },
    input: z.object({}),
    output: z.array(view),
    command: {
      words: "workplan list",
      print: (all) =>
        table(
          all,
          {
            NAME: (each) => each.name,
            BY: (each) => each.addedBy,
            DESCRIPTION: (each) => each.description,
          },
          "No workplans.",
        ),
    },
    run: async ({ tx }) => tx.select().from(workplans).orderBy(workplans.name),
  }),
  query({
    name: "workplan.show",
    summary: "A saved selection.",
    right: "sign-in",
    access: { kind: "none" },
    input: named,
    output: view,
    command: {
      words: "workplan show",
      arguments: { workplan: "<name>" },
      print: ({ text }) => text,
    },
    run: ({ tx }, { workplan }) => findWorkplan(tx, workplan),
  }),
  operation({
    name: "workplan.add",
    summary: "Save a select clause or an object list under a name.",
    right: "sign-in",
    access: { kind: "events", needs: "modify", targets: noTargets },
    input: named.extend({ text: workplanText, description: description.default("") }),
    output: view,
    run: (context, { workplan: name, ...fields }) => create(context, { name, ...fields }, "workplan"),
  }),
  operation({
    name: "workplan.copy",
    summary: "Add a workplan with another's text.",
    right: "sign-in",
    access: { kind: "events", needs: "modify", targets: noTargets },
    input: named.extend({ to: copyName }),
    output: view,
    command: {
      words: "workplan copy",
      arguments: { workplan: "<name>", to: "<to>" },
      print: saved,
    },
    run: async (context, { workplan, to }) =>
      create(context, { ...(await findWorkplan(context.tx, workplan)), name: to }, "to"),
  }),
  operation({
    name: "workplan.modify",
    summary: "Change a workplan. An event that is validated keeps its plan.",
    right: "sign-in",
    access: { kind: "events", needs: "modify", targets: noTargets },
    input: named.extend({ revision, text: workplanText.optional(), description: description.optional() }),
    output: view,
    async run(context, { workplan: name, revision: seen, text, description }) {
      const workplan = await lockOwn(context, name);
      requireRevision(name, workplan, seen);
      context.audit({
        action: "workplan.modified",
        subject: name,
        details: { text: text?.slice(0, 10_000), description },
      });
      return update(context, workplan, { text, description });
    },
  }),
  operation({
    name: "workplan.rename",
    summary: "Give a workplan another name. Lists that have the old one are not changed.",
    right: "sign-in",
    access: { kind: "events", needs: "modify", targets: noTargets },
    input: named.extend({ to: changedName }),
    output: view,
    command: {
      words: "workplan rename",
      arguments: { workplan: "<name>", to: "<to>" },
      print: saved,
    },
    async run(context, { workplan: name, to }) {
      const workplan = await lockOwn(context, name);
      await requireFree(context.tx, to, "to");
      context.audit({ action: "workplan.renamed", subject: to, details: { was: name } });
      return update(context, workplan, { name: to });
    },
  }),
  operation({
    name: "workplan.purge",
    summary: "Delete a workplan.",
    right: "sign-in",
    access: { kind: "events", needs: "modify", targets: noTargets },
    input: named,
    output: z.object({ name: z.string() }),
    command: {
      words: "workplan purge",
      arguments: { workplan: "<name>" },
      print: purged,
    },
    async run(context, { workplan: name }) {
      const { text } = await lockOwn(context, name);
      await context.tx.delete(workplans).where(eq(workplans.name, name));
      context.audit({ action: "workplan.purged", subject: name, details: { text: text.slice(0, 10_000) } });
      return { name };
    },
  }),
] as const;
