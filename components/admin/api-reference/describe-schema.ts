import type { Entry, Schema } from "./read-document";

/** A schema written as a type, which is shorter and easier to read. */
export function describeSchema(schema: Schema, indent = ""): string {
  const { type, items, properties, required = [], additionalProperties: values } = schema;
  const choices =
    schema.anyOf ?? schema.oneOf ?? (Array.isArray(type) && type.map((each) => ({ ...schema, type: each })));
  if (choices) return [...new Set(choices.map((choice) => describeSchema(choice, indent)))].join(" | ");
  const literals = schema.enum ?? ("const" in schema && [schema.const]);
  if (literals) return literals.map((literal) => JSON.stringify(literal)).join(" | ");
  if (type === "array") return `[${items ? describeSchema(items, indent) : "any"}]`;
  if (!properties)
    return typeof values === "object"
      ? `{ [key]: ${describeSchema(values, indent)} }`
      : (schema.format ?? String(type ?? "any"));
  const lines = Object.entries(properties).map(([name, field]) => {
    const note = [
      field.description,
      "default" in field && `Default: ${JSON.stringify(field.default)}`,
    ].filter(Boolean);
    const written = `${name}${required.includes(name) ? "" : "?"}: ${describeSchema(field, `${indent}  `)}`;
    return `${indent}  ${written}${note.length > 0 ? `  // ${note.join(" ")}` : ""}\n`;
  });
  return lines.length > 0 ? `{\n${lines.join("")}${indent}}` : "{}";
}

/** A request with the fields that cannot be left out. */
export function curlFor({ path, methods, takes, gives }: Entry): string {
  const lines = [`curl "$PACELINE_URL${path}"`, '-H "Authorization: Bearer $PACELINE_TOKEN"'];
  if (typeof takes === "string") {
    lines.push(`-H "Content-Type: ${takes}" --data-binary @FILE`);
  } else if (methods.includes("GET")) {
    lines.push(...(takes.required ?? []).map((name) => `--get --data-urlencode "${name}=…"`));
  } else {
    const body = Object.fromEntries((takes.required ?? []).map((name) => [name, "…"]));
    lines.push(`-H "Content-Type: application/json" -d '${JSON.stringify(body)}'`);
  }
  return [...lines, ...(gives ? [] : ["--output FILE"])].join(" \\\n  ");
}
