import { expect, test } from "vitest";
import { toCsv } from "./csv";

test.each([
  ["ORD-MAIN", "ORD-MAIN"],
  ['say "a, b"', '"say ""a, b"""'],
  ["=1+1", "'=1+1"],
  ["  +GLOBAL := 1", "'  +GLOBAL := 1"],
  ["@SUM(A1)", "'@SUM(A1)"],
  ["a;=1+1", '"a;=1+1"'],
  [-3, "-3"],
  [null, ""],
])("the cell %j is written as %s", (value, written) => {
  expect(toCsv([value], { cell: (row) => row })).toBe(`cell\r\n${written}\r\n`);
});
