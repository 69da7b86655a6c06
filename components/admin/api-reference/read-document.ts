import { gateway } from "@/lib/web/gateway";

/** As much of JSON Schema as the reference shows. */
export interface Schema {
  type?: string | string[];
  format?: string;
  description?: string;
  default?: unknown;
  const?: unknown;
  enum?: unknown[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  items?: Schema;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  required?: string[];
}

type Content = Record<string, { schema?: Schema }>;

interface Described {
  operationId: string;
  summary: string;
  tags: [string];
  security: { token?: string[] }[];
  parameters?: { name: string; required: boolean; schema?: Schema; content?: Content }[];
  requestBody?: { content: Content };
  responses: { 200: { content: Content } };
}

export interface Entry {
  id: string;
  /** The first word of its path, or "pages" if it exists only for those. */
  subject: string;
  summary: string;
  path: string;
  methods: string[];
  /** Undefined where no token will do. */
  scope: string | undefined;
  /** The fields, or the media type of a file. */
  takes: Schema | string;
  /** Undefined for a file. */
  gives: Schema | undefined;
}

const JSON_TYPE = "application/json";

function inputOf({ requestBody, parameters = [] }: Described): Entry["takes"] {
  if (requestBody) return requestBody.content[JSON_TYPE]?.schema ?? Object.keys(requestBody.content).join();
  return {
    properties: Object.fromEntries(
      parameters.map(({ name, schema, content }) => [name, schema ?? content?.[JSON_TYPE]?.schema ?? {}]),
    ),
    required: parameters.flatMap(({ name, required }) => (required ? [name] : [])),
  };
}

/** The reference is made from the OpenAPI document, so the two cannot differ. */
export async function readEntries(): Promise<Entry[]> {
  const answer = await gateway().api(new Request("http://localhost/api/v1/openapi.json"));
  const { paths } = (await answer.json()) as { paths: Record<string, Record<string, Described>> };
  return Object.entries(paths).map(([path, methods]) => {
    const first = Object.values(methods)[0] as Described;
    return {
      id: first.operationId,
      subject: first.tags[0],
      summary: first.summary,
      path,
      methods: Object.keys(methods).map((method) => method.toUpperCase()),
      scope: first.security[0]?.token?.[0],
      takes: inputOf(first),
      gives: first.responses[200].content[JSON_TYPE]?.schema,
    };
  });
}
