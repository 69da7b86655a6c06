import { expect, test } from "vitest";
import { dialectNamed } from "../library.fixture";
import { findDefinition, findName } from "./names";

test.each([
  ["natural", "#SUM", "* 1 #SUM\n1 #SUM-2 (N5)\n00301 #SUM (N5)", 3, 7],
  ["natural", "ROUND", "PERFORM ROUND\ndefine subroutine round", 2, 19],
  ["cobol", "100-END", "           PERFORM\n               100-END.\n000300 100-END.", 3, 8],
  ["cobol", "WS-A", "       01 WS-AB PIC X.\n          05 WS-A PIC X.", 2, 14],
  ["jcl", "HLQ", "//A DD DSN=&HLQ..X\n//  SET B=1,HLQ=T", 2, 13],
  ["pli", "TOTAL", " CALL TOTAL;\n TOTAL: PROC;", 2, 2],
  ["assembler", "LOOP", "     B  LOOP\nLOOP DS 0H", 2, 1],
])("%s defines %s", (dialect, name, text, line, column) => {
  expect(findDefinition(dialectNamed(dialect), text.split("\n"), name)).toEqual({ line, column });
});

test("a target is found on a line after its keyword", () => {
  expect(findName(["'PRICE'", "CALLNAT", "  'price'"], 2, "PRICE")).toEqual({ line: 3, column: 4 });
});
