import { purged } from "@/lib/text/formats/printing";
import { and, eq, inArray } from "drizzle-orm";
import * as z from "zod";
import { generationDefaults } from "@/db/dictionary";
import { noTargets } from "@/lib/kernel/operations/access";
import { operation, query } from "@/lib/kernel/operations/operation";
import type { Database } from "@/lib/platform/runtime/database";
import { entityName, modified, requireRevision, revision, text } from "@/lib/platform/vocabulary/fields";
import type { Generator, Values } from "@/lib/text/definitions/generate/generator";
import { findGenerator } from "@/lib/text/definitions/generate/generators";
import { optionKey, readOptions, usualOptions } from "@/lib/text/definitions/generate/option-values";
import { Refusal } from "@/lib/text/refusal";

/** PAC's name for the set that is always there. Every other set builds on it. */
const USUAL_SET = "DEFAULTS";

export const generatorKind = text(40)
  .transform((given) => findGenerator(given).kind)
  .describe("What to generate, such as cobol or ddm.");
export const optionValues = z.record(text(60), z.union([text(200), z.number(), z.boolean()]));

export interface Defaults {
  values: Values;
  locked: string[];
}

async function setNames(db: Database): Promise<string[]> {
  const stored = await db
    .selectDistinct({ name: generationDefaults.name })
    .from(generationDefaults)
    .orderBy(generationDefaults.name);
  return [...new Set([USUAL_SET, ...stored.map(({ name }) => name)])];
}

async function requireSet(db: Database, name: string): Promise<void> {
  const names = await setNames(db);
  if (!names.includes(name))
    throw new Refusal(
      "not-found",
      "no-generation-defaults",
      `PAC7012 There is no set of generation defaults ${name}. There are: ${names.join(", ")}.`,
      "defaults",
    );
}

export async function loadDefaults(db: Database, generator: Generator, set = USUAL_SET): Promise<Defaults> {
  if (set !== USUAL_SET) await requireSet(db, set);
  const stored = await db
    .select()
    .from(generationDefaults)
    .where(
      and(eq(generationDefaults.kind, generator.kind), inArray(generationDefaults.name, [USUAL_SET, set])),
    );
  stored.sort((a) => (a.name === USUAL_SET ? -1 : 1));
  const preset = Object.keys(generator.options).filter((key) => generator.options[key]?.presetOnly);
  return {
    values: Object.assign(usualOptions(generator), ...stored.map(({ options }) => options)),
    locked: [...new Set([...preset, ...stored.flatMap(({ protectedOptions }) => protectedOptions)])],
  };
}

/** The defaults, with what the user has chosen where they may. */
export async function settleOptions(
  db: Database,
  generator: Generator,
  given: Values,
  set?: string,
): Promise<Values> {
  return chooseOptions(generator, await loadDefaults(db, generator, set), given);
}

export function chooseOptions(generator: Generator, { values, locked }: Defaults, given: Values): Values {
  const chosen = readOptions(generator, given);
  const key = locked.find((each) => each in chosen && chosen[each] !== values[each]);
  if (key)
    throw new Refusal(
      "forbidden",
      "option-protected",
      `The option ${key} is protected, and stays ${JSON.stringify(values[key])}. An administrator can change the defaults.`,
      `options.${key}`,
    );
  return { ...values, ...chosen };
}

const address = z.object({
  kind: generatorKind,
  defaults: entityName.default(USUAL_SET).describe("The set of generation defaults."),
});
const view = z.object({
  name: z.string(),
  kind: z.string(),
  sets: z.array(z.string()),
  values: optionValues,
  locked: z.array(z.string()),
  revision: z.number(),
});

function rowOf({ kind, defaults }: z.output<typeof address>): ReturnType<typeof and> {
  return and(eq(generationDefaults.name, defaults), eq(generationDefaults.kind, kind));
}

async function viewOf(db: Database, input: z.output<typeof address>): Promise<z.output<typeof view>> {
  const [row] = await db.select().from(generationDefaults).where(rowOf(input));
  return {
    name: input.defaults,
    kind: input.kind,
    sets: await setNames(db),
    revision: row?.revision ?? 0,
    ...(await loadDefaults(db, findGenerator(input.kind), input.defaults)),
  };
}

export const showDefaults = query({
  name: "generationDefaults.show",
  summary: "A generator's options in a set of defaults, and which of them are protected.",
  right: "sign-in",
  access: { kind: "none" },
  input: address,
  output: view,
  run: ({ tx }, input) => viewOf(tx, input),
});

export const setDefaults = operation({
  name: "generationDefaults.set",
  summary: "Change a generator's defaults in a set, which is added if it is new. What is left out stays.",
  right: "administer",
  access: { kind: "none", targets: noTargets },
  input: address.extend({
    options: optionValues.default({}).describe("The generator's options, by name."),
    protect: z
      .array(text(60))
      .max(100)
      .optional()
      .describe("The options that whoever generates cannot change."),
    revision,
  }),
  output: view,
  async run({ tx, user, audit }, { options: given, protect, revision: seen, ...input }) {
    const generator = findGenerator(input.kind);
    const [row] = await tx.select().from(generationDefaults).where(rowOf(input)).for("update");
    requireRevision(input.defaults, row ?? { revision: 0 }, seen);
    const values = {
      options: { ...row?.options, ...readOptions(generator, given) },
      protectedOptions: protect?.map((key) => optionKey(generator, key)) ?? row?.protectedOptions ?? [],
    };
    if (row)
      await tx
        .update(generationDefaults)
        .set({ ...values, ...modified(row, user) })
        .where(rowOf(input));
    else
      await tx
        .insert(generationDefaults)
        .values({ ...values, name: input.defaults, kind: input.kind, addedBy: user.name });
    audit({
      action: "generation-defaults.modified",
      subject: input.defaults,
      details: { kind: input.kind, ...values },
    });
    return viewOf(tx, input);
  },
});

export const purgeDefaults = operation({
  name: "generationDefaults.purge",
  summary:
    "Delete a set of defaults. DEFAULTS goes back to the usual values. Members keep the options that they were made with.",
  right: "administer",
  access: { kind: "none", targets: noTargets },
  input: z.object({ defaults: entityName.describe("The set of generation defaults.") }),
  output: z.object({ name: z.string() }),
  command: {
    words: "dictionary purge-defaults",
    arguments: { defaults: "<set>" },
    print: purged,
  },
  async run({ tx, audit }, { defaults: name }) {
    await requireSet(tx, name);
    await tx.delete(generationDefaults).where(eq(generationDefaults.name, name));
    audit({ action: "generation-defaults.purged", subject: name });
    return { name };
  },
});
