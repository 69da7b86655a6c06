import * as z from "zod";
import { Dictionary, dictionaryAddress, type Listed } from "@/lib/dictionary/entries/dictionary";
import {
  prepareGenerating,
  readSources,
  readSurroundings,
  textOf,
} from "@/lib/dictionary/entries/run-generator";
import { query } from "@/lib/kernel/operations/operation";
import type { Database } from "@/lib/platform/runtime/database";
import { entityName, objectName, text } from "@/lib/platform/vocabulary/fields";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import type { Generated, Generator, Values } from "@/lib/text/definitions/generate/generator";
import { findGenerator } from "@/lib/text/definitions/generate/generators";
import { librarySystems, punchCards } from "@/lib/text/definitions/generate/punch";
import { memberNameFor } from "@/lib/text/formats/member-name";
import { inRange, parseRange } from "@/lib/text/formats/names";
import { Refusal } from "@/lib/text/refusal";
import { generatorKind, optionValues, settleOptions } from "./generation-defaults";

export const generation = dictionaryAddress.extend({
  kind: generatorKind,
  name: objectName.describe("An entry, or a range of them."),
  options: optionValues.default({}).describe("The generator's options, by name."),
  defaults: entityName.optional().describe("The set of generation defaults."),
  since: entityName
    .optional()
    .describe("For statements that change a definition: the status whose entry is the one that is in place."),
  member: entityName
    .optional()
    .describe("The member's name, for one entry. Without it, the member is named as the entry is."),
});

export interface Made extends Generated {
  source: string;
  member: string;
}

const AT_ONCE = 200;

function chooseSources(dictionary: Dictionary, { from }: Generator, name: string): Listed[] {
  const range = parseRange(name);
  if (range.kind === "exact") return [dictionary.require(name, from)];
  const found = dictionary.listed.filter(
    (each) => objectType(each.type).namespace === objectType(from).namespace && inRange(range, each.name),
  );
  if (found.length === 0)
    throw new Refusal(
      "not-found",
      "no-entry",
      `No entry to generate from matches ${name}. Check it against the dictionary's list.`,
      "name",
    );
  return found;
}

/** A DDM has its file's name. Any other member must do for a partitioned data set. */
function memberNameOf({ memberType }: Generator, source: string): string {
  return memberType === "V" ? source : memberNameFor(source);
}

export async function generateAll(
  db: Database,
  input: z.output<typeof generation>,
): Promise<{ generator: Generator; options: Values; made: Made[] }> {
  const generator = findGenerator(input.kind);
  const options = await settleOptions(db, generator, input.options, input.defaults);
  if (input.since && !generator.alters)
    throw new Refusal(
      "invalid",
      "generated-whole",
      `${generator.label} is always generated whole. Leave out the status to compare with.`,
      "since",
    );
  const dictionary = await Dictionary.open(db, input);
  const before = input.since ? await Dictionary.open(db, { ...input, status: input.since }) : undefined;
  const listed = chooseSources(dictionary, generator, input.name);
  if (input.member && listed.length > 1)
    throw new Refusal(
      "invalid",
      "one-name-for-many",
      `${input.name} is ${listed.length} entries, so they cannot have one member's name. Leave it out.`,
      "member",
    );
  const made: Made[] = [];
  for (let at = 0; at < listed.length; at += AT_ONCE) {
    const sources = await readSources(dictionary, listed.slice(at, at + AT_ONCE));
    const earlier = before
      ? await readSources(
          before,
          sources.flatMap(({ name, type }) => before.find(name, type) ?? []),
        )
      : [];
    const generate = await prepareGenerating(dictionary, sources, generator.relates);
    const formerly = before && (await readSurroundings(before, earlier, generator.relates));
    for (const source of sources) {
      const generated = generate(
        generator,
        source,
        options,
        earlier.find(({ name }) => name === source.name),
        formerly,
      );
      made.push({
        ...generated,
        source: source.name,
        member: input.member ?? memberNameOf(generator, source.name),
      });
    }
  }
  return { generator, options, made };
}

export function requireOwnNames(made: readonly Made[]): void {
  const sources = new Map<string, string>();
  for (const { member, source } of made) {
    if (sources.has(member))
      throw new Refusal(
        "conflict",
        "members-clash",
        `${sources.get(member)} and ${source} would both be the member ${member}. Generate each by itself, with a member's name.`,
        "member",
      );
    sources.set(member, source);
  }
}

export function notesOf(made: readonly Made[]): string[] {
  return made.flatMap(({ source, notes }) =>
    notes.map((note) => (made.length > 1 ? `${source}: ${note}` : note)),
  );
}

export const generate = query({
  name: "dictionary.generate",
  summary: "Copy code or a definition, made from the dictionary's entries. Nothing is saved.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  input: generation.extend({
    punch: z
      .strictObject({
        system: z.enum(librarySystems).describe("The library system."),
        library: text(20).toUpperCase().optional().describe("VSE's letter, or LIBRARY.SUBLIBRARY."),
      })
      .optional()
      .describe("Put it between the cards that add it to a library."),
  }),
  output: z.object({ text: z.string(), notes: z.array(z.string()), members: z.array(z.string()) }),
  async run({ tx }, { punch, ...input }) {
    const { made } = await generateAll(tx, input);
    if (punch) requireOwnNames(made);
    const text = punch
      ? textOf(
          punchCards(
            punch,
            made.map((each) => ({ ...each, kind: input.kind })),
          ),
        )
      : textOf([
          ...made.flatMap(({ lines, deferred = 0 }) => lines.slice(0, lines.length - deferred)),
          ...made.flatMap(({ lines, deferred = 0 }) => lines.slice(lines.length - deferred)),
        ]);
    return { text, notes: notesOf(made), members: made.map(({ member }) => member) };
  },
});
