import * as z from "zod";

// The one model of a field: for the dictionary, and for whatever reads or writes a DDM, a copybook or a table.

export const fieldKinds = ["elementary", "group", "multiple", "periodic", "coupled"] as const;

/** Natural's letters. A group has none. */
export const formatLabels = {
  A: "Alphanumeric",
  U: "Unicode",
  N: "Unpacked decimal",
  P: "Packed decimal",
  I: "Integer",
  B: "Binary",
  F: "Floating point",
  L: "Logical",
  D: "Date",
  T: "Time",
} as const;

export const descriptorLabels = {
  D: "Descriptor",
  U: "Unique descriptor",
  S: "Sub- or superdescriptor",
  N: "Sub- or superfield",
  P: "Phonetic descriptor",
  H: "Hyperdescriptor",
  C: "Collation descriptor",
} as const;

/** A field without a name of its own. */
export const FILLER = "FILLER";

export function oneLine(most: number): z.ZodString {
  return z
    .string()
    .max(most)
    .regex(/^\P{Cc}*$/u, "one line of text is needed");
}

export const fieldName = z
  .string()
  .trim()
  .toUpperCase()
  .regex(/^[^\s\p{Cc}]{1,128}$/u, "a name of up to 128 characters, without blanks, is needed");
const letters = (most: number): z.ZodDefault<z.ZodString> =>
  z.string().trim().toUpperCase().max(most).default("");
const count = z
  .int()
  .min(0)
  .max(2 ** 30);

export const field = z.strictObject({
  level: z.int().min(1).max(49).default(1),
  name: fieldName,
  /** "multiple" is a field that occurs several times, and "periodic" a group that does. */
  kind: z.enum(fieldKinds).default("elementary"),
  shortName: letters(2),
  format: letters(1),
  /** Digits before the point for N and P, characters for A and U, else bytes. Null for a group, and for a dynamic length. */
  length: count.nullable().default(null),
  decimals: z.int().min(0).max(38).default(0),
  /** N suppresses null values, and F is fixed storage. */
  suppression: letters(1),
  descriptor: letters(1),
  /** What a derived field is made of. It has no place in the record. Positions are bytes, from 1. */
  parts: z
    .array(z.strictObject({ field: fieldName, from: count.optional(), to: count.optional() }))
    .max(20)
    .optional(),
  /** The number of a hyper- or collation descriptor's exit. */
  exit: z.int().min(1).max(99).optional(),
  /** Adabas options that have no letter above, such as LB, NC and UQ. */
  options: z.array(oneLine(80).toUpperCase()).max(20).optional(),
  occurs: count.min(1).optional(),
  minOccurs: count.optional(),
  dependingOn: fieldName.optional(),
  redefines: fieldName.optional(),
  /** Without it, N, P and I have their usual sign. */
  sign: z.enum(["none", "leading", "leading-separate", "trailing-separate"]).optional(),
  /** All the decimal digits of an integer, where a picture gave fewer than its bytes can hold. */
  digits: z.int().min(1).max(38).optional(),
  /** COBOL's 01 level: it has storage of its own, from offset 0. */
  record: z.literal(true).optional(),
  /** A COBOL picture that the format and length cannot give back, such as an edited one. */
  picture: z
    .string()
    .toUpperCase()
    .regex(/^\S{1,50}$/, "a picture is needed")
    .optional(),
  usage: z
    .enum(["COMP-5", "DISPLAY-1", "INDEX", "POINTER", "FUNCTION-POINTER", "PROCEDURE-POINTER"])
    .optional(),
  /** COBOL clauses that change no layout, such as INDEXED BY. */
  clauses: z
    .string()
    .toUpperCase()
    .max(1000)
    .regex(/^[\w:()-]+( [\w:()-]+)*$/, "words are needed")
    .optional(),
  headers: z.array(oneLine(50)).max(3).optional(),
  editMask: oneLine(100).optional(),
  /** A literal as COBOL writes it, or plain text. */
  value: oneLine(1000).optional(),
  /** COBOL's level 88. A pair is a range. */
  conditions: z
    .array(
      z.strictObject({
        name: fieldName,
        values: z.array(z.union([oneLine(200), z.tuple([oneLine(200), oneLine(200)])])).max(2000),
      }),
    )
    .max(500)
    .optional(),
  /** What a column has beyond format and length. A constant default is its `value`. */
  sql: z
    .strictObject({
      form: z.enum(["varying", "time", "zoned"]).optional(),
      notNull: z.boolean().optional(),
      default: z.enum(["system", "date", "time", "timestamp", "identity", "identity-always"]).optional(),
    })
    .optional(),
  /** The names of verification rules. */
  rules: z.array(fieldName).max(50).optional(),
  remark: z.string().max(4000).default(""),
});

export type Field = z.output<typeof field>;

export function isGroup({ kind }: Field): boolean {
  return kind === "group" || kind === "periodic";
}

export function repeats({ kind }: Field): boolean {
  return kind === "multiple" || kind === "periodic";
}

/** Adabas makes it from other fields. */
export function isDerived({ descriptor, parts }: Field): boolean {
  return parts !== undefined || /^[SNPHC]$/.test(descriptor);
}

/** As Natural writes it: A20, P7.2, or A for a dynamic length. */
export function formatAndLength({
  format,
  length,
  decimals,
}: Pick<Field, "format" | "length" | "decimals">): string {
  return `${format}${length ?? ""}${decimals > 0 ? `.${decimals}` : ""}`;
}
