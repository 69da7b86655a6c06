import { table } from "@/lib/text/formats/printing";
import * as z from "zod";
import { entry, entryTypes, isFile } from "@/lib/text/definitions/entry";
import { readEntry } from "@/lib/text/definitions/entry-text";
import { field } from "@/lib/text/definitions/field";
import { layoutOf } from "@/lib/text/definitions/layout";
import { nameSearch, normalizeName } from "@/lib/text/formats/names";
import { entityName, paging, search } from "@/lib/platform/vocabulary/fields";
import { query } from "@/lib/kernel/operations/operation";
import { Refusal } from "@/lib/text/refusal";
import { Dictionary, dictionaryAddress } from "./dictionary";
import { linkedFrom, namedBy, summariesOf } from "./entry-index";

export const entryType = z.string().toUpperCase().pipe(z.enum(entryTypes));

/** Any of the three types of file finds a file. */
export const entryAddress = dictionaryAddress.extend({
  name: entityName.describe("The entry's name."),
  type: entryType.default("FIA").describe("The entry's type."),
});

const named = z.object({ name: z.string(), type: z.enum(entryTypes) });

export const listEntries = query({
  name: "dictionary.list",
  summary: "The dictionary's entries, by type, name, words of the abstract, keyword, owner or field.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  input: dictionaryAddress.extend({
    types: z.array(entryType).max(entryTypes.length).optional().describe("Only the entries of these types."),
    search: search.describe("Part of a name or of an abstract."),
    keyword: entityName.optional().describe("Only those with this keyword."),
    owner: entityName.optional().describe("Only those with this owner."),
    field: search.describe("Only the files with such a field."),
    ...paging,
  }),
  output: z.object({
    total: z.number(),
    items: z.array(
      named.extend({
        abstract: z.string(),
        keywords: z.array(z.string()),
        owners: z.array(z.string()),
        fields: z.number(),
        fault: z.string().nullable(),
        /** The entries that it names and the dictionary does not have. */
        lacks: z.array(z.string()),
      }),
    ),
  }),
  command: {
    words: "dictionary list",
    arguments: { search: "[search]" },
    flags: {
      application: "--dictionary <application>",
      types: {
        usage: "--type <code>",
        repeats: false,
        read: (type) => (type ? [type] : undefined),
        help: `only the entries of this type: ${entryTypes.join(" ")}`,
      },
      keyword: "--keyword <keyword>",
      owner: "--owner <name>",
      field: "--field <name>",
    },
    json: ({ items }) => items,
    print: ({ items }) =>
      table(
        items,
        {
          NAME: (each) => each.name,
          TYPE: (each) => each.type,
          FIELDS: (each) => each.fields || null,
          ABSTRACT: (each) => each.fault ?? each.abstract,
        },
        "No entries.",
      ),
  },
  async run({ tx }, { types, search, keyword, owner, field, offset, limit, ...address }) {
    const dictionary = await Dictionary.open(tx, address);
    const typed = dictionary.listed.filter(({ type }) => !types || types.includes(type));
    const pageOf = <Item>(all: Item[]): Item[] => all.slice(offset).slice(0, limit);
    const filters = Boolean(search || keyword || owner || field);
    const [isNamed, isField] = [nameSearch(search), nameSearch(field)];
    const found = (await summariesOf(dictionary, filters ? typed : pageOf(typed))).filter(
      (each) =>
        (!search || isNamed(each.name) || normalizeName(each.abstract).includes(normalizeName(search))) &&
        (!keyword || each.keywords.includes(keyword)) &&
        (!owner || each.owners.includes(owner)) &&
        (!field || each.fieldNames.some(isField)),
    );
    const items = (filters ? pageOf(found) : found).map((each) => ({
      ...each,
      fields: each.fieldNames.length,
      lacks: each.names.flatMap(({ name, type }) => (dictionary.find(name, type) ? [] : name)),
    }));
    return { total: filters ? found.length : typed.length, items };
  },
});

export const showEntry = query({
  name: "dictionary.show",
  summary: "An entry with its links both ways, and a file's fields with their offsets and lengths.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  input: entryAddress,
  output: z.object({
    entry,
    hash: z.string(),
    editable: z.boolean(),
    /** A user view's have their master's formats. The offset is null for one that has no place in the record. */
    fields: z.array(field.extend({ offset: z.number().nullable(), size: z.number().nullable() })),
    recordLength: z.number().nullable(),
    names: z.array(named.extend({ exists: z.boolean() })),
    namedBy: z.array(named),
  }),
  async run({ tx }, { name, type, ...address }) {
    const dictionary = await Dictionary.open(tx, address);
    const listed = dictionary.require(name, type);
    const { value: read } = await dictionary.texts([listed]).next();
    if (!read) throw new Refusal("not-found", "no-entry", `${name} has just been removed.`, "name");
    const { hash, text, path } = read;
    const entry = readEntry(text, listed, path);
    const fields = (await dictionary.readFiles([listed]))[0]?.fields ?? [];
    const { places, length } = layoutOf(fields);
    return {
      entry,
      hash,
      editable: dictionary.workspace !== undefined,
      fields: fields.map((each, at) => ({
        ...each,
        offset: places[at]?.offset ?? null,
        size: places[at]?.size ?? null,
      })),
      recordLength: isFile(entry) ? length : null,
      names: namedBy(entry).map((each) => {
        const found = dictionary.find(each.name, each.type);
        return { ...each, type: found?.type ?? each.type, exists: found !== undefined };
      }),
      namedBy: await linkedFrom(dictionary, listed),
    };
  },
});
