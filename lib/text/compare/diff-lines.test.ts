import fc from "fast-check";
import { expect, test } from "vitest";
import { diffLines, pairLines, toHunks } from "./diff-lines";
import { unseenDifferences } from "./unseen-differences";

const textOf = (lines) => lines.map((line) => `${line}\n`).join("");
const numbered = (count, word = "LINE") => Array.from({ length: count }, (_, at) => `${word} ${at + 1}`);

test("each side can be read back from the diff, its rows and its hunks", () => {
  const lines = fc.array(fc.constantFrom("", "A", "B", "MOVE A TO B", "MOVE C TO B"), { maxLength: 40 });
  fc.assert(
    fc.property(lines, lines, (before, after) => {
      const diff = diffLines(textOf(before), textOf(after));
      const side = (at) => pairLines(diff).flatMap((row) => row[at] ?? []);
      expect(side(0).map((line) => [line.before, line.text])).toEqual(
        before.map((text, at) => [at + 1, text]),
      );
      expect(side(1).map((line) => [line.after, line.text])).toEqual(after.map((text, at) => [at + 1, text]));
      expect(toHunks(diff).flatMap((hunk) => hunk.lines)).toEqual(diff);
      for (const { spans, text } of diff)
        if (spans) expect(spans.map((span) => span.text).join("")).toBe(text);
    }),
  );
});

test("the words that changed are marked, unless the lines are unrelated", () => {
  const marks = (before, after) =>
    diffLines(before, after).map(({ spans }) =>
      spans?.filter(({ marked }) => marked).map(({ text }) => text),
    );
  expect(marks("MOVE #OLD-RATE TO #VAT-RATE", "MOVE #NEW-RATE TO #VAT-RATE")).toEqual([
    ["#OLD-RATE"],
    ["#NEW-RATE"],
  ]);
  expect(marks("END-IF", "WRITE 'DONE'")).toEqual([undefined, undefined]);
});

test("lines far from a change are folded, but not around a pinned line", () => {
  const diff = diffLines(textOf(numbered(40)), textOf(numbered(40).with(9, "CHANGED")));
  const shape = (hunks) => hunks.map(({ folded, lines }) => (folded ? -lines.length : lines.length));
  expect(shape(toHunks(diff))).toEqual([-6, 8, -27]);
  expect(shape(toHunks(diff, new Set([30])))).toEqual([-6, 8, -13, 7, -7]);
});

test("a rewrite too large to align is shown as replaced between its common ends", () => {
  const diff = diffLines(
    textOf(["TOP", ...numbered(2000), "END"]),
    textOf(["TOP", ...numbered(2000, "ROW"), "END"]),
  );
  expect(diff.filter(({ kind }) => kind === "same").map(({ text }) => text)).toEqual(["TOP", "END"]);
  expect(diff).toHaveLength(4002);
});

test.each([
  [{}, undefined],
  [{ hash: "2" }, "the bytes differ"],
  [{ hash: "2", codePage: "ibm-037" }, "The text is the same. The code page changes from utf-8 to ibm-037."],
  [{ hash: "2", text: "END" }, "loses its line end"],
  [{ path: "new/A.NSP" }, "moves from A.NSP to new/A.NSP"],
  [{ loadable: "3" }, "The loadable is new."],
])("a difference that no line shows is put into words: %o", (changed, note) => {
  const source = { path: "A.NSP", hash: "1", codePage: "utf-8", text: "END\n", loadable: null };
  expect(unseenDifferences(source, { ...source, ...changed })).toEqual(
    note ? [expect.stringContaining(note)] : [],
  );
});
