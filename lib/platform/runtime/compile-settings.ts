import * as z from "zod";
import { inRange, parseRange } from "@/lib/text/formats/names";
import { pathFault } from "@/lib/text/formats/relative-path";
import { predefinedTypes } from "@/lib/text/languages/predefined-types";
import { traitNames } from "@/lib/text/languages/traits";

export const operatorCommand = z.strictObject({
  /** A program and its arguments, run without a shell. Placeholders such as {name} are filled in. */
  command: z.tuple([z.string().min(1)], z.string()),
  seconds: z.number().positive().max(86_400).default(120),
  environment: z.record(z.string(), z.string()).default({}),
});

const compileCommand = operatorCommand.extend({
  /** The loadable's path in a location. */
  output: z
    .string()
    .includes("{name}", "must hold {name}")
    .refine((path) => !pathFault(path), "must be a relative path"),
});
export type CompileCommand = z.output<typeof compileCommand>;

const ranges = z.array(z.string().trim().min(1)).min(1).optional();

/** A rule without `applications` or `objects` is for all of them. */
export function isAmongRanges(given: string[] | undefined, name: string): boolean {
  return given?.some((range) => inRange(parseRange(range), name)) ?? true;
}

/** A command, and the objects that it is for. */
const compileRule = compileCommand
  .partial({ command: true, output: true })
  .extend({
    /** What plans call it. */
    name: z.string().trim().min(1).max(60).optional(),
    applications: ranges,
    objects: ranges,
    /** The source must have all of these. */
    traits: z.array(z.enum(traitNames)).min(1).optional(),
    /** These objects are not compiled. */
    skip: z.literal(true).optional(),
  })
  .superRefine((rule, context) => {
    for (const key of ["command", "output"] as const) {
      if ((rule[key] === undefined) === (rule.skip ?? false)) continue;
      const message = rule.skip ? 'cannot stand beside "skip"' : "is required";
      context.addIssue({ code: "custom", path: [key], message });
    }
  });
export type CompileRule = z.output<typeof compileRule>;

/** By object type. Of a list, the first rule that fits an object applies. */
export const compileSettings = z
  .partialRecord(
    z.enum(predefinedTypes.all.filter((type) => type.isBuilt).map((type) => type.code)),
    z.union([compileRule, z.array(compileRule).min(1)]),
  )
  .default({});
