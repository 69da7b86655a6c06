import * as z from "zod";
import { entityNameFault, normalizeName } from "@/lib/text/formats/names";
import { onFirstUse } from "@/lib/text/formats/on-first-use";
import { field, fieldName, oneLine } from "./field";

// An entry is one object of a Predict application. Its name and type are those of the object, so its text has neither.

export const fileTypes = ["FIA", "FIU", "FIC"] as const;
export const entryTypes = [...fileTypes, "DA", "DS", "ST", "SY", "PR", "RE", "VE"] as const;

/** The languages that Predict's program entries know. */
export const programLanguages = [
  "natural",
  "cobol",
  "pli",
  "assembler",
  "c",
  "fortran",
  "jcl",
  "system",
  "other",
] as const;
export type EntryType = (typeof entryTypes)[number];

export const MOST_FIELDS = 5000;

export const entryName = z
  .string()
  .overwrite(normalizeName)
  .superRefine((name, context) => {
    const fault = entityNameFault(name);
    if (fault) context.addIssue(`"${name.slice(0, 40)}" cannot be used: ${fault}`);
  });

const names = z.array(entryName).max(99).default([]);
const number = z.int().min(0).max(65_535).optional();
const dbid = number.describe("The database's number.");
const word = oneLine(128).trim().toUpperCase().min(1).optional();
const bufferPool = word.describe("Its Db2 buffer pool.");

const documented = {
  name: entryName.describe("The entry's name."),
  abstract: z.string().max(1000).default("").describe("What it is, in a few lines."),
  description: z.string().max(100_000).default("").describe("The full text about it."),
  keywords: names.describe("Keywords to find it by."),
  owners: names.describe("Who is responsible for it."),
  links: z
    .array(
      z.strictObject({
        type: z.enum(entryTypes).describe("The linked entry's type."),
        name: entryName.describe("The linked entry's name."),
      }),
    )
    .max(5000)
    .default([])
    .describe("The entries that it links to."),
};

const file = {
  ...documented,
  database: entryName.optional().describe("The entry of the database that holds it."),
  dbid,
  fnr: number.describe("The file's number."),
  defaultSequence: word.describe(
    "The short name of the descriptor that it is read by, unless another is given.",
  ),
};
const fields = z
  .array(field)
  .max(MOST_FIELDS)
  .default([])
  .describe("Its fields, in the order of the record.");
const end = z.strictObject({
  file: entryName.describe("The file's entry."),
  field: fieldName.optional().describe("The field that is its key."),
  more: z.array(fieldName).max(63).optional().describe("The other fields of a key that has several."),
});

export const entry = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("FIA").describe("An Adabas file."), ...file, fields }),
  z.strictObject({
    type: z
      .literal("FIU")
      .describe("A user view. Its fields take their format, length and descriptor from its master's."),
    ...file,
    master: entryName.describe("The file that it is a view of."),
    fields,
  }),
  z.strictObject({
    type: z.literal("FIC").describe("Any other file, such as a copybook's record or a table."),
    ...file,
    organization: z
      .enum(["sequential", "vsam", "table", "ims", "conceptual"])
      .default("sequential")
      .describe("How its records are stored."),
    fragment: z
      .literal(true)
      .optional()
      .describe("A copybook without an 01 level, which is generated without one."),
    schema: word.describe("A table's schema."),
    dataspace: entryName.optional().describe("The entry of the dataspace that holds it."),
    keys: z
      .array(
        z.strictObject({
          kind: z.enum(["primary", "unique", "index"]).describe("What kind of key it is."),
          fields: z.array(fieldName).min(1).max(64).describe("Its columns, in order."),
        }),
      )
      .max(200)
      .optional()
      .describe("A table's primary key, and its indexes of several columns."),
    fields,
  }),
  z.strictObject({
    type: z.literal("DA").describe("A database."),
    ...documented,
    product: z
      .enum(["adabas", "db2", "vsam", "ims", "other"])
      .default("adabas")
      .describe("The database system."),
    dbid,
    storagespace: entryName.optional().describe("The entry of its storagespace."),
    bufferPool,
  }),
  z.strictObject({
    type: z.literal("DS").describe("A dataspace, which Db2 calls a table space."),
    ...documented,
    database: entryName.optional().describe("The entry of the database that holds it."),
    storagespace: entryName.optional().describe("The entry of its storagespace."),
    primary: z.int().min(1).optional().describe("The primary allocation, in kilobytes."),
    secondary: z.int().min(0).optional().describe("The secondary allocation, in kilobytes."),
    segmentSize: z.int().min(4).max(64).multipleOf(4).optional().describe("The pages in a segment."),
    bufferPool,
    lockSize: z
      .enum(["any", "row", "page", "table", "tablespace"])
      .optional()
      .describe("What a lock covers."),
  }),
  z.strictObject({
    type: z.literal("ST").describe("A storagespace, which Db2 calls a storage group."),
    ...documented,
    volumes: z
      .array(oneLine(6).toUpperCase().min(1))
      .max(133)
      .default([])
      .describe("The serial numbers of its volumes."),
    catalog: word.describe("Its catalog."),
  }),
  z.strictObject({
    type: z.literal("SY").describe("A system."),
    ...documented,
    kind: z.enum(["natural", "3gl", "conceptual"]).default("natural").describe("What it is made of."),
    library: word.describe("Its implementation pointer: an application of Paceline."),
  }),
  z.strictObject({
    type: z.literal("PR").describe("A program."),
    ...documented,
    language: z.enum(programLanguages).default("natural").describe("The language that it is written in."),
    subtype: oneLine(40).default("program").describe("What kind of program it is, such as a subprogram."),
    member: word.describe("Its implementation pointer: the object that it documents."),
    library: word.describe("The application that has that object."),
    entryPoints: z.array(fieldName).max(1000).default([]).describe("The names that it can be called by."),
  }),
  z.strictObject({
    type: z.literal("RE").describe("A relationship between two files."),
    ...documented,
    from: end.describe("The file that it starts from."),
    to: end.describe("The file that it leads to."),
    cardinality: z
      .enum(["1:1", "1:N", "N:1", "N:M"])
      .default("1:N")
      .describe("How many records of each file belong together."),
    onDelete: z
      .enum(["restrict", "cascade", "set-null"])
      .optional()
      .describe("What deleting a record does to those that refer to it."),
  }),
  z.strictObject({
    type: z.literal("VE").describe("A verification rule."),
    ...documented,
    check: z
      .enum([
        "equal",
        "not-equal",
        "less",
        "less-or-equal",
        "greater",
        "greater-or-equal",
        "range",
        "not-range",
        "code",
      ])
      .default("equal")
      .describe('What a good value is. "code" is Natural statements of the site\'s own.'),
    numeric: z.boolean().default(false).describe("The values are numbers."),
    values: z.array(oneLine(200)).max(500).default([]).describe("The values that the check compares with."),
    message: oneLine(200).default("").describe("What is shown when the check fails."),
    code: z.string().max(100_000).default("").describe('The Natural statements, for the check "code".'),
  }),
]);

export type Entry = z.output<typeof entry>;
export type EntryOf<Type extends EntryType> = Extract<Entry, { type: Type }>;
export type FileEntry = EntryOf<(typeof fileTypes)[number]>;

const compiled = onFirstUse(() => z.compile(entry));

/** For entries by the thousand. It compiles on first use, since a page may not run generated code. */
export function parseEntry(values: unknown): z.ZodSafeParseResult<Entry> {
  return compiled().safeParse(values);
}

export function isFile(given: Entry): given is FileEntry {
  return "fields" in given;
}

export function isEntryType(code: string): code is EntryType {
  return (entryTypes as readonly string[]).includes(code);
}
