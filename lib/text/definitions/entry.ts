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
const word = oneLine(128).trim().toUpperCase().min(1).optional();

const documented = {
  name: entryName,
  abstract: z.string().max(1000).default(""),
  description: z.string().max(100_000).default(""),
  keywords: names,
  owners: names,
  links: z
    .array(z.strictObject({ type: z.enum(entryTypes), name: entryName }))
    .max(5000)
    .default([]),
};

const file = {
  ...documented,
  database: entryName.optional(),
  dbid: number,
  fnr: number,
  defaultSequence: word,
};
const fields = z.array(field).max(MOST_FIELDS).default([]);
const end = z.strictObject({
  file: entryName,
  field: fieldName.optional(),
  /** The other fields of a key that has several. */
  more: z.array(fieldName).max(63).optional(),
});

export const entry = z.discriminatedUnion("type", [
  z.strictObject({ type: z.literal("FIA"), ...file, fields }),
  /** A user view. Its fields take their format, length and descriptor from its master's. */
  z.strictObject({ type: z.literal("FIU"), ...file, master: entryName, fields }),
  z.strictObject({
    type: z.literal("FIC"),
    ...file,
    organization: z.enum(["sequential", "vsam", "table", "ims", "conceptual"]).default("sequential"),
    /** A copybook without an 01 level, which is generated without one. */
    fragment: z.literal(true).optional(),
    schema: word,
    dataspace: entryName.optional(),
    /** A table's primary key, and its indexes of several columns. */
    keys: z
      .array(
        z.strictObject({
          kind: z.enum(["primary", "unique", "index"]),
          fields: z.array(fieldName).min(1).max(64),
        }),
      )
      .max(200)
      .optional(),
    fields,
  }),
  z.strictObject({
    type: z.literal("DA"),
    ...documented,
    product: z.enum(["adabas", "db2", "vsam", "ims", "other"]).default("adabas"),
    dbid: number,
    storagespace: entryName.optional(),
    bufferPool: word,
  }),
  z.strictObject({
    type: z.literal("DS"),
    ...documented,
    database: entryName.optional(),
    storagespace: entryName.optional(),
    /** In kilobytes. */
    primary: z.int().min(1).optional(),
    secondary: z.int().min(0).optional(),
    segmentSize: z.int().min(4).max(64).multipleOf(4).optional(),
    bufferPool: word,
    lockSize: z.enum(["any", "row", "page", "table", "tablespace"]).optional(),
  }),
  z.strictObject({
    type: z.literal("ST"),
    ...documented,
    volumes: z.array(oneLine(6).toUpperCase().min(1)).max(133).default([]),
    catalog: word,
  }),
  /** `library` is its implementation pointer: an application of Paceline. */
  z.strictObject({
    type: z.literal("SY"),
    ...documented,
    kind: z.enum(["natural", "3gl", "conceptual"]).default("natural"),
    library: word,
  }),
  z.strictObject({
    type: z.literal("PR"),
    ...documented,
    language: z.enum(programLanguages).default("natural"),
    subtype: oneLine(40).default("program"),
    /** The implementation pointer: an object, and the application that has it. */
    member: word,
    library: word,
    entryPoints: z.array(fieldName).max(1000).default([]),
  }),
  z.strictObject({
    type: z.literal("RE"),
    ...documented,
    from: end,
    to: end,
    cardinality: z.enum(["1:1", "1:N", "N:1", "N:M"]).default("1:N"),
    onDelete: z.enum(["restrict", "cascade", "set-null"]).optional(),
  }),
  z.strictObject({
    type: z.literal("VE"),
    ...documented,
    /** What a good value is. "code" is Natural statements of the site's own. */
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
      .default("equal"),
    numeric: z.boolean().default(false),
    values: z.array(oneLine(200)).max(500).default([]),
    message: oneLine(200).default(""),
    code: z.string().max(100_000).default(""),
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
