import * as z from "zod";
import type { Scope } from "@/lib/kernel/access/scopes";
import type { Operation, Requirement } from "@/lib/kernel/operations/operation";
import type { Asking } from "./asking";

export type Schema = z.core.JSONSchema.JSONSchema;

/** One method on one path. The dispatcher and the OpenAPI document are both made from these. */
export interface Route {
  method: "GET" | "POST";
  path: string;
  /** Where the pages have always found it. */
  alias?: string;
  id: string;
  summary: string;
  right: Requirement;
  scope: Scope | null;
  /** The query of a GET, or the JSON body of a POST. Else the media type of a body that is a file. */
  takes: Schema | string;
  /** JSON of this form, or a file. */
  gives: z.ZodType | "file";
  paged?: boolean;
  forPages?: boolean;
  /** It takes an Idempotency-Key. */
  once?: boolean;
  answer(asking: Asking): Promise<Response>;
}

/** `event.show` is /api/v1/event/show. */
export function pathOf({ name }: Pick<Operation, "name">): string {
  return `/api/v1/${name.replaceAll(".", "/")}`;
}

export function jsonSchema(schema: z.ZodType): Schema {
  const { $schema, ...rest } = z.toJSONSchema(schema, {
    io: "input",
    unrepresentable: "any",
    override({ zodSchema, jsonSchema }) {
      // A time in an answer is a date or a text until it is written.
      if (!(zodSchema instanceof z.ZodUnion) || !(zodSchema.options[0] instanceof z.ZodDate)) return;
      delete jsonSchema.anyOf;
      Object.assign(jsonSchema, { type: "string", format: "date-time" });
    },
  });
  return rest;
}

/** Text parameters stand as they are. Any other is JSON; if it is not, the operation refuses it by name. */
export function inputFromQuery({ properties = {} }: Schema, query: URLSearchParams): Record<string, unknown> {
  const given = Object.entries(properties).filter(([name]) => query.has(name));
  return Object.fromEntries(
    given.map(([name, schema]) => [
      name,
      (schema as Schema).type === "string" ? query.get(name) : parsedOrText(query.get(name) ?? ""),
    ]),
  );
}

function parsedOrText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
