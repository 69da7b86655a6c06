import fc from "fast-check";
import { expect, test } from "vitest";
import { predefinedTypes } from "@/lib/text/languages/predefined-types";
import { findConflicts, findMarks, resolveConflicts } from "./conflict-marks";
import { mergeSources } from "./merge-sources";

const labels = { base: "base", mine: "mine", theirs: "theirs" };
const text = (lines) => lines.map((line) => `${line}\n`).join("");
const merge = (base, mine, theirs, type = "P") =>
  mergeSources(
    { base: text(base), mine: text(mine), theirs: text(theirs) },
    predefinedTypes.get(type),
    labels,
  );
const settle = (merged, choice) => resolveConflicts(merged, findConflicts(merged.split("\n")), choice);
const words = (letters) => [...letters];
const seeded = { seed: 5, numRuns: 300 };

test.each([
  ["neighbouring lines", "abcd", "aXcd", "abYd", "aXYd"],
  ["the same change twice", "abc", "aXc", "aXcZ", "aXcZ"],
  ["an insertion beside a change", "abc", "aXbc", "aYc", "aXYc"],
  ["everything removed", "ab", "", "ab", ""],
])("%s merge cleanly", (_, base, mine, theirs, merged) => {
  expect(merge(words(base), words(mine), words(theirs))).toMatchObject({
    text: text(words(merged)),
    conflicts: 0,
  });
});

test.each([
  ["one line changed in two ways", "abc", "aXc", "aYc", "aXYc"],
  ["a change of what the other removed", "abc", "ac", "aYc", "aYc"],
  ["two insertions at one place", "ac", "aXc", "aYc", "aXYc"],
  ["an insertion that the other's change repeats", "abc", "aXbc", "aXYc", "aXbXYc"],
])("%s is a conflict", (_, base, mine, theirs, both) => {
  const merged = merge(words(base), words(mine), words(theirs));
  expect(merged.conflicts).toBe(1);
  expect(["mine", "theirs", "both"].map((choice) => settle(merged.text, choice))).toEqual(
    [mine, theirs, both].map((letters) => text(words(letters))),
  );
});

test("a mark that is left is found, unless the source always had that line", () => {
  expect(findMarks(["a", "=======", ">>>>>>> theirs", "========"], [])).toEqual([1, 2]);
  expect(findMarks(["a", "======="], ["Title\n=======\n"])).toEqual([]);
});

const forms = {
  P: (line, number) => `${String(number).padStart(4, "0")}${line}`,
  "3COS": (line, number) =>
    `${String(number).padStart(6, "0")}     ${line}`.padEnd(72) + String(number).padStart(8, "0"),
  "3JCL": (line, number) => `//${line}`.padEnd(72) + String(number).padStart(8, "0"),
};

test("changes of different lines all arrive, however each side is numbered, and the numbers ascend", () => {
  const edit = fc.tuple(fc.constantFrom("mine", "theirs"), fc.constantFrom("keep", "change", "grow"));
  const step = fc.constantFrom(1, 5, 10);
  const cases = fc.tuple(
    fc.array(edit, { minLength: 1 }),
    fc.constantFrom(...Object.keys(forms)),
    step,
    step,
  );
  fc.assert(
    fc.property(cases, ([edits, type, myStep, theirStep]) => {
      const edited = (...sides) =>
        edits.flatMap(([side, how], at) => {
          if (how === "keep" || !sides.includes(side)) return `OLD${at}X`;
          return how === "change" ? `NEW${at}X` : [`NEW${at}X`, `MORE${at}X`];
        });
      const numbered = (lines, by) => lines.map((line, at) => forms[type](line, (at + 1) * by));
      const merged = merge(
        numbered(edited(), 10),
        numbered(edited("mine"), myStep),
        numbered(edited("theirs"), theirStep),
        type,
      );
      const lines = merged.text.trimEnd().split("\n");
      const numbers = lines.map((line) => Number(type === "P" ? line.slice(0, 4) : line.slice(72)));
      expect(lines).toEqual(edited("mine", "theirs").map((line, at) => forms[type](line, numbers[at])));
      expect(numbers.every((number, at) => number > (numbers[at - 1] ?? 0))).toBe(true);
    }),
    seeded,
  );
});

test("among repeated lines, one side's change is taken whole, and the sides can be swapped", () => {
  const lines = fc.array(fc.constantFrom("IF A", "END-IF", "*", "WRITE 1"), { maxLength: 12 });
  fc.assert(
    fc.property(lines, lines, lines, (base, mine, theirs) => {
      for (const merged of [merge(base, mine, base), merge(base, base, mine), merge(base, mine, mine)])
        expect(merged.text).toBe(text(mine));
      expect(settle(merge(base, mine, theirs).text, "mine")).toBe(
        settle(merge(base, theirs, mine).text, "theirs"),
      );
    }),
    seeded,
  );
});

test("a reference to a line is no change when it is renumbered, and follows its statement", () => {
  const base = ["READ EMP", "UPDATE (0010)", "WRITE '(0010)'"];
  const mine = ["* a", "READ EMP", "UPDATE (0020)", "WRITE '(0010)'"];
  const theirs = ["READ EMP", "RESET #A", "UPDATE (0010)", "WRITE '(0010)'", "ESCAPE BOTTOM (0010)"];
  const merged = ["* a", "READ EMP", "RESET #A", "UPDATE (0020)", "WRITE '(0010)'", "ESCAPE BOTTOM (0020)"];
  expect(merge(base, mine, theirs)).toMatchObject({ text: text(merged), notes: [] });

  const numbered = (lines) => lines.map((line, at) => forms.P(` ${line}`, (at + 1) * 10));
  expect(merge(base, numbered(mine), theirs).text.replace(/^\d{4} /gm, "")).toBe(text(merged));
  expect(merge(numbered(base), mine, numbered(theirs)).text).toBe(text(merged));
  expect(merge(base, base.slice(1), theirs).notes).toContain(
    'Check that "ESCAPE BOTTOM (0010)" still names the right line.',
  );
});

test("a tag in a COBOL margin comes along", () => {
  const [first, second] = ["           MOVE A TO B", "           GOBACK."];
  const tagged = `FIX-A ${first.slice(6)}`;
  expect(merge([first, second], [first, "           STOP RUN."], [tagged, second], "3COS").text).toBe(
    text([tagged, "           STOP RUN."]),
  );
});
