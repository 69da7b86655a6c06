import { version } from "@/package.json";
import { statuses } from "./answers";
import { jsonSchema, type Route, type Schema } from "./route";
import { routes } from "./routes";

const components = {
  securitySchemes: {
    token: { type: "http", scheme: "bearer", description: "A personal token." },
    session: { type: "apiKey", in: "cookie", name: "paceline.session_token" },
  },
  parameters: {
    IdempotencyKey: {
      name: "Idempotency-Key",
      in: "header",
      description: "A repeat with the same token, key and body gives the first answer, and does nothing.",
      schema: { type: "string", minLength: 1, maxLength: 255 },
    },
  },
  headers: {
    Total: { description: "How many the whole list has.", schema: { type: "integer" } },
    Next: {
      description: 'For a GET, the next page as rel="next", if there is one.',
      schema: { type: "string" },
    },
    Replayed: { description: "Set where this is an earlier request's answer.", schema: { const: "true" } },
  },
  responses: {
    Problem: {
      description: "A refusal or a fault, as RFC 9457 problem details.",
      content: {
        "application/problem+json": {
          schema: {
            type: "object",
            required: ["type", "title", "status", "detail", "code"],
            properties: {
              type: { type: "string", format: "uri-reference" },
              title: { type: "string", enum: Object.keys(statuses) },
              status: { type: "integer" },
              detail: { type: "string" },
              code: {
                type: "string",
                description: "The cause, such as no-event. It stays the same in later releases.",
              },
              field: { type: "string", description: "The input field that is at fault." },
              facts: { type: "object", description: "What it is about, such as an event's name or a line." },
            },
          },
        },
      },
    },
  },
};

const pagesTag = {
  name: "pages",
  description:
    "These routes exist only for Paceline's own pages. They work like any other, but a script should not need them.",
};

const ref = (kind: string, name: string): object => ({ $ref: `#/components/${kind}/${name}` });

/** A list or an object in a query is one parameter that holds JSON, which OpenAPI says with `content`. */
function queryParameters({ properties = {}, required = [] }: Schema): object[] {
  return Object.entries(properties).map(([name, schema]) => ({
    name,
    in: "query",
    description: (schema as Schema).description,
    required: required.includes(name),
    ...(["string", "integer", "number", "boolean"].includes(String((schema as Schema).type))
      ? { schema }
      : { content: { "application/json": { schema } } }),
  }));
}

function inputOf({ method, takes, once }: Route): object {
  if (typeof takes === "string") return { requestBody: { required: true, content: { [takes]: {} } } };
  if (method === "GET") return { parameters: queryParameters(takes) };
  const schema = takes.properties ? { ...takes, additionalProperties: false } : takes;
  return {
    ...(once && { parameters: [ref("parameters", "IdempotencyKey")] }),
    requestBody: { required: true, content: { "application/json": { schema } } },
  };
}

function describe(route: Route): object {
  const { id, summary, right, scope, gives, paged, once, forPages } = route;
  const headers = {
    ...(paged && { "X-Total-Count": ref("headers", "Total"), Link: ref("headers", "Next") }),
    ...(once && { "Idempotent-Replayed": ref("headers", "Replayed") }),
  };
  const content =
    gives === "file"
      ? { "application/octet-stream": {} }
      : { "application/json": { schema: jsonSchema(gives) } };
  return {
    operationId: id,
    summary,
    tags: [forPages ? pagesTag.name : id.split(".")[0]],
    security: [...(scope ? [{ token: [scope] }] : []), { session: right === "sign-in" ? [] : [right] }],
    ...inputOf(route),
    responses: {
      200: { description: "The answer.", headers, content },
      default: ref("responses", "Problem"),
    },
  };
}

let made: object | undefined;

export function openApiDocument(): object {
  if (made) return made;
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes) (paths[route.path] ??= {})[route.method.toLowerCase()] = describe(route);
  return (made = {
    openapi: "3.1.0",
    info: { title: "Paceline", version },
    tags: [pagesTag],
    paths,
    security: [{ token: [] }, { session: [] }],
    components,
  });
}
