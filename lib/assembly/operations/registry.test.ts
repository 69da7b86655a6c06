import { expect, test } from "vitest";
import * as z from "zod";
import { operations } from "./registry";

/** The fields without a description, at any depth. */
function undescribed(schema, path) {
  const { properties = {}, items, additionalProperties, anyOf = [], oneOf = [] } = schema;
  return [
    ...Object.entries(properties).flatMap(([name, field]) => [
      ...(field.description ? [] : [`${path} ${name}`]),
      ...undescribed(field, `${path} ${name}`),
    ]),
    ...[items, additionalProperties, ...anyOf, ...oneOf].flatMap((part) =>
      part ? undescribed(part, path) : [],
    ),
  ];
}

const jsonOf = (input) => z.toJSONSchema(input, { io: "input", unrepresentable: "any" });

test("every field of every operation's input has a description", () => {
  expect(operations.flatMap(({ name, input }) => undescribed(jsonOf(input), name))).toEqual([]);
});

test("a field without a description is found inside a list too", () => {
  const input = z.object({
    paths: z.array(z.object({ from: z.string() })).describe("Paths."),
    to: z.string(),
  });
  expect(undescribed(jsonOf(input), "in")).toEqual(["in paths from", "in to"]);
});
