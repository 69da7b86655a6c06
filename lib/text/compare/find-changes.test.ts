import fc from "fast-check";
import { expect, test } from "vitest";
import { findChanges } from "./find-changes";

const size = (changes) =>
  changes.reduce((sum, c) => sum + c.beforeEnd - c.beforeStart + c.afterEnd - c.afterStart, 0);

function apply(before, after, changes) {
  let done = 0;
  const pieces = changes.flatMap(({ beforeStart, beforeEnd, afterStart, afterEnd }) => {
    const kept = before.slice(done, beforeStart);
    done = beforeEnd;
    return [kept, after.slice(afterStart, afterEnd)];
  });
  return [...pieces, before.slice(done)].flat();
}

function fewestChangedLines(before, after) {
  let row = new Array(after.length + 1).fill(0);
  for (const line of before) {
    const next = [0];
    after.forEach((other, at) => next.push(line === other ? row[at] + 1 : Math.max(row[at + 1], next[at])));
    row = next;
  }
  return before.length + after.length - 2 * row.at(-1);
}

test("the changes turn the first into the second, with as few lines as can be", () => {
  const lines = fc.array(fc.constantFrom(..."aaabbcdefg"), { maxLength: 130, size: "max" });
  fc.assert(
    fc.property(lines, lines, (before, after) => {
      const changes = findChanges(before, after);
      expect(apply(before, after, changes)).toEqual(after);
      expect(size(changes)).toBe(fewestChangedLines(before, after));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("a block that is added among lines like its own stays in one piece", () => {
  const before = ["IF A", "  STOP", "END-IF", "END"];
  const after = ["START", "IF A", "  STOP", "END-IF", "IF B", "  STOP", "END-IF", "END", "*"];
  const added = findChanges(before, after).map(({ afterStart, afterEnd }) =>
    after.slice(afterStart, afterEnd),
  );
  expect(added).toEqual([["START"], ["IF B", "  STOP", "END-IF"], ["*"]]);
});

test("two changes among 20,000 equal lines are found as two", () => {
  const before = ["A", ...new Array(20_000).fill("END-IF"), "B"];
  expect(size(findChanges(before, before.toReversed()))).toBe(4);
});

test("a file too long for the exact search is cut at lines that it has once", () => {
  const before = Array.from({ length: 90_000 }, (_, at) => (at % 3 === 0 ? `MOVE ${at}` : "END-IF"));
  const after = [...before.slice(3000), ...before.slice(0, 3000)];
  const changes = findChanges(before, after);
  expect(apply(before, after, changes).join()).toBe(after.join());
  expect(size(changes)).toBeLessThanOrEqual(6000);
});

test("a file that long with no line to hold on to still gets changes that apply", () => {
  const [before, after] = [2, 3].map((period) =>
    Array.from({ length: 50_000 }, (_, at) => (at % period ? "A" : "B")),
  );
  expect(apply(before, after, findChanges(before, after)).join()).toBe(after.join());
});
