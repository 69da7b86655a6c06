import fc from "fast-check";
import { expect, test } from "vitest";
import { entry } from "./entry";
import { readEntry, writeEntry } from "./entry-text";
import { field } from "./field";
import { layoutOf } from "./layout";

const address = { name: "PARTS", type: "FIC" } as const;

test("any text in an entry comes back as it was, and each field keeps to one line", () => {
  const text = fc.oneof(
    fc.string({ unit: "grapheme" }),
    fc.constantFrom("null", "1e3", "a: b\n- c", " x ", "*y", "true", "#"),
  );
  const name = fc.constantFrom("NULL", "TRUE", "123", "#A", "*B", "A:B", "[C]");
  fc.assert(
    fc.property(text, text, name, (description, remark, name) => {
      const given = entry.parse({
        ...address,
        description,
        fields: [{ name, format: "A", length: 1, remark, value: "" }],
      });
      const written = writeEntry(given);
      expect(readEntry(written, address)).toEqual(given);
      expect(written.slice(written.lastIndexOf("fields:\n")).trimEnd().split("\n")).toHaveLength(2);
    }),
    { seed: 8, numRuns: 200 },
  );
});

test.each([
  [
    "abstract: x\nfields:\n  - {name: A, format: A, length: 1}\n  - {name: B, format: I, length: 3}",
    "line 4: B: format I has a length of 1, 2, 4, 8",
  ],
  ["abstract: x\nabstrakt: y", "line 2: abstrakt"],
  ["fields:\n  - name: A\n    kind: group\n  - name: B\n    format: L", "line 2: A: a group needs a field"],
  ["fields:\n  - {name: A, format: L, redefines: B}", "line 2: A: it redefines B"],
  ["abstract: x\n  - y: [", "line 2"],
  ["abstract: &a x\ndescription: *a", "line 2"],
  ["just words", "line 1"],
])("a text that is no entry names its line: %j", (text, said) => {
  expect(() => readEntry(text, address)).toBeRefused("bad-entry", `PARTS, ${said}`);
});

test("a layout has repeats and redefinitions, and no place for what is derived or dynamic", () => {
  const fields = [
    { name: "DAY", format: "N", length: 8 },
    { name: "PARTS", kind: "group", redefines: "DAY" },
    { level: 2, name: "YEAR", format: "N", length: 4, sign: "leading-separate" },
    { name: "NOTES", kind: "multiple", format: "U", length: 5, occurs: 2 },
    { name: "PICTURE", format: "B" },
    { name: "KEY", format: "A", length: 4, descriptor: "S", parts: [{ field: "DAY", from: 1, to: 4 }] },
    { name: "SUM", format: "P", length: 4, decimals: 2 },
  ].map((each) => field.parse(each));
  const { places, length } = layoutOf(fields);
  expect(places.map((place) => place && [place.offset, place.size])).toEqual([
    [0, 8],
    [0, 5],
    [0, 5],
    [8, 10],
    null,
    null,
    [28, 4],
  ]);
  expect(length).toBe(32);
});
