import type * as z from "zod";
import { Refusal } from "@/lib/text/refusal";

export function parseInput<Input extends z.ZodType>(schema: Input, input: unknown): z.output<Input> {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  const field = issue?.path.filter((part) => typeof part === "string").join(".");
  throw new Refusal("invalid", "bad-input", `${field ? `${field}: ` : ""}${issue?.message}.`, field).about({
    cause: `${issue?.message}.`,
  });
}
