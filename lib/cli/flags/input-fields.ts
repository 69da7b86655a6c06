import * as z from "zod";

/** What the command line needs to know about a field of an input. */
export interface Field {
  description: string;
  kind: "switch" | "number" | "list" | "text";
  required: boolean;
  /** Its default. */
  initial?: unknown;
  choices?: string[];
}

export function readField(schema: z.core.$ZodType): Field {
  const field = readType(schema);
  return { ...field, description: z.globalRegistry.get(schema)?.description ?? field.description };
}

function readType(schema: z.core.$ZodType): Field {
  if (schema instanceof z.ZodOptional) return { ...readField(schema.unwrap()), required: false };
  if (schema instanceof z.ZodDefault)
    return { ...readField(schema.unwrap()), required: false, initial: schema.def.defaultValue };
  if (schema instanceof z.ZodNullable) return readField(schema.unwrap());
  if (schema instanceof z.ZodPipe) return readField(schema.in);
  const plain = { description: "", required: true };
  if (schema instanceof z.ZodBoolean) return { ...plain, kind: "switch" };
  if (schema instanceof z.ZodNumber) return { ...plain, kind: "number" };
  if (schema instanceof z.ZodArray)
    return { ...plain, kind: "list", choices: readType(schema.element).choices };
  return {
    ...plain,
    kind: "text",
    choices: schema instanceof z.ZodEnum ? schema.options.map(String) : undefined,
  };
}

/** Sentences as help has them: with a small first letter and no last stop. No flag can give a null. */
export function asHelp(sentences: string): string {
  return sentences
    .replace(/ Null [^.]*\./g, "")
    .replace(/^\p{Lu}(?!\p{Lu}| or )/u, (first) => first.toLowerCase())
    .replace(/\.$/, "");
}

export function describeField({ description, kind, initial }: Field, notes: string[] = []): string {
  const hasDefault = kind !== "switch" && initial !== "" && ["string", "number"].includes(typeof initial);
  const all = [...notes, ...(hasDefault ? [`default: ${String(initial)}`] : [])];
  return `${asHelp(description)}${all.length > 0 ? ` (${all.join("; ")})` : ""}`;
}

export const REPEATS = "may be repeated";

/** For a command that is written by hand: the help of the flag that gives this field. */
export function helpOf<Shape extends z.ZodRawShape>({ shape }: { shape: Shape }, name: keyof Shape): string {
  const field = readField(shape[name] as z.core.$ZodType);
  return describeField(field, field.kind === "list" ? [REPEATS] : []);
}
