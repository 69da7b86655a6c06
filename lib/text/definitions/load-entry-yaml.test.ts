import fc from "fast-check";
import { CORE_SCHEMA, load } from "js-yaml";
import { expect, test } from "vitest";
import { loadEntryYaml } from "./load-entry-yaml";

function outcome(read: () => unknown): unknown {
  try {
    return read();
  } catch (error) {
    return String(error);
  }
}

test("field lines are read exactly as the YAML parser reads them, faults included", () => {
  const value = fc.constantFrom(
    "A",
    "A-1",
    "two words",
    "N",
    "0",
    "12",
    "012",
    "1e3",
    "Null",
    "true",
    "TRUE-X",
    "'q'",
    "'a}",
    "b'",
    "[x]",
    "a #b",
    "",
  );
  const pair = fc
    .tuple(fc.constantFrom("name", "level", "remark", "format"), value)
    .map((both) => both.join(": "));
  const line = fc.array(pair, { maxLength: 3 }).map((pairs) => `  - {${pairs.join(", ")}}\n`);
  const head = fc.constantFrom("", "fnr: 1\n", "abstract: |\n  fields:\n", 'abstract: "a\n', "fields: []\n");
  fc.assert(
    fc.property(head, fc.array(line, { maxLength: 4 }), (first, lines) => {
      const text = `${first}fields:\n${lines.join("")}`;
      expect(outcome(() => loadEntryYaml(text))).toEqual(outcome(() => load(text, { schema: CORE_SCHEMA })));
    }),
    { seed: 8, numRuns: 400 },
  );
});
