import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makeProgram } from "@/lib/cli/program";
import { openApiDocument } from "@/lib/web/openapi";

// Each file has what a release has promised, as facts that must stay true. PACELINE_RECORD_RELEASE=1 adds today's.

type Facts = Record<string, string[]>;

function commandFacts(command, path = "paceline"): Facts {
  const needed = command.registeredArguments.filter(({ required }) => required).length;
  const own = [
    ...command.options.flatMap(({ long, required, argChoices = [], mandatory }) => [
      `${long}${required ? " VALUE" : ""}`,
      ...argChoices.map((choice) => `${long} ${choice}`),
      ...(mandatory ? [`!${long}`] : []),
    ]),
    ...command.registeredArguments.map((_, at) => `argument ${at + 1}`),
    ...Array.from({ length: needed }, (_, at) => `!argument ${at + 1}`),
  ];
  return Object.assign(
    { [path]: own },
    ...command.commands.map((each) => commandFacts(each, `${path} ${each.name()}`)),
  );
}

/** Each field with its type. What an input cannot do without is marked "!", and so is an answer's null or absence. */
function schemaFacts(schema, path, isInput): string[] {
  const { type, properties = {}, required = [], items, additionalProperties, anyOf, oneOf } = schema ?? {};
  const values = isInput ? (schema?.enum ?? []) : [];
  return [
    ...[type ?? []].flat().map((each) => `${!isInput && each === "null" ? "!" : ""}${path}:${each}`),
    ...values.map((value) => `${path}=${value}`),
    ...Object.keys(properties)
      .filter((name) => required.includes(name) === isInput)
      .map((name) => `!${path}.${name}`),
    ...Object.entries(properties).flatMap(([name, part]) => schemaFacts(part, `${path}.${name}`, isInput)),
    ...[items, additionalProperties].flatMap((part) =>
      typeof part === "object" ? schemaFacts(part, `${path}[]`, isInput) : [],
    ),
    ...(anyOf ?? oneOf ?? []).flatMap((part) => schemaFacts(part, path, isInput)),
  ];
}

function routeFacts(): Facts {
  const schemaOf = (body) => body?.content?.["application/json"]?.schema;
  const routes = Object.entries(openApiDocument().paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, { parameters = [], requestBody, responses }]) => {
      const query = parameters
        .filter((each) => each.in === "query")
        .flatMap(({ name, required }) => [`?${name}`, ...(required ? [`!?${name}`] : [])]);
      // A query's POST gives what its GET does.
      const answer =
        method === "post" && "get" in methods ? [] : schemaFacts(schemaOf(responses[200]), "out", false);
      return [
        `${method.toUpperCase()} ${path}`,
        [...new Set([...query, ...schemaFacts(schemaOf(requestBody), "in", true), ...answer])],
      ];
    }),
  );
  return Object.fromEntries(routes);
}

/** A fact that has gone breaks a script. So does a new "!", unless it is about something that is new itself. */
function breaks(released: Facts, now: Facts): string[] {
  return Object.entries(released).flatMap(([name, facts]) => {
    if (!now[name]) return [`${name} has gone`];
    const isKnown = (path) => facts.some((fact) => fact.startsWith(`${path}:`));
    const binds = (fact) =>
      fact.startsWith("!in.")
        ? isKnown(fact.slice(1).replace(/\.[^.]*$/, ""))
        : !fact.startsWith("!out") || isKnown(fact.slice(1).replace(/:null$/, ""));
    return [
      ...facts
        .filter((fact) => fact[0] !== "!" && !now[name].includes(fact))
        .map((fact) => `${name} has lost ${fact}`),
      ...now[name]
        .filter((fact) => fact[0] === "!" && !facts.includes(fact) && binds(fact))
        .map((fact) => `${name} has gained ${fact}`),
    ];
  });
}

const program = await makeProgram();

test.each([
  ["commands", () => commandFacts(program)],
  ["routes", routeFacts],
])("the released %s still work as they did", (kind, factsNow) => {
  const [file, now] = [join(import.meta.dirname, "released", `${kind}.txt`), factsNow()];
  const lines = readFileSync(file, "utf8")
    .split("\n")
    .filter(Boolean)
    .map((line) => line.split("\t"));
  expect(breaks(Object.fromEntries(lines.map(([name, ...facts]) => [name, facts])), now)).toEqual([]);
  if (process.env.PACELINE_RECORD_RELEASE)
    writeFileSync(
      file,
      Object.entries(now)
        .map((line) => `${line.flat().join("\t")}\n`)
        .join(""),
    );
  else expect(lines.length).toBeGreaterThan(100);
});

test("a lost field, a new demand and a new null are breaks, and an addition is none", () => {
  const released = { R: ["in:object", "in.a:string", "out.b:string"], GONE: [] };
  expect(breaks(released, { R: ["in:object", "!in.c", "out.b:string", "!out.b:null"] })).toEqual([
    "R has lost in.a:string",
    "R has gained !in.c",
    "R has gained !out.b:null",
    "GONE has gone",
  ]);
  expect(
    breaks(released, { R: [...released.R, "in.d:object", "!in.d.e", "!out.f"], GONE: [], NEW: ["!in.a"] }),
  ).toEqual([]);
});
