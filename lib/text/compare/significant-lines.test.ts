import fc from "fast-check";
import { expect, test } from "vitest";
import { predefinedTypes } from "@/lib/text/languages/predefined-types";
import { alignLines, isChange } from "./align-lines";
import { ignorables } from "./ignorable";

const differs = (type, ignore, before, after) =>
  alignLines(before.split("\n"), after.split("\n"), {
    type: predefinedTypes.find(type),
    ignore: [ignore].flat(),
  }).some(isChange);
const card = (text, number) => text.padEnd(72) + number;
const header = (mode) => `* >Natural Source Header 000000\n* :Mode ${mode}\n* <Natural Source Header\nEND`;

test.each([
  ["P", "comment-lines", "* old\nEND", "** new\n/* more\n  * and more\nEND"],
  ["P", "tail-comments", "ADD 1 TO #N /* old", "ADD 1 TO #N"],
  ["P", "header", header("S"), header("R")],
  ["P", "header", "0010ADD 1 TO #N\n0020END", "ADD 1 TO #N\nEND"],
  ["P", "blanks", "ADD 1 TO #N\nEND", "  ADD  1\tTO #N \n\nEND"],
  [
    "3COS",
    "comment-lines",
    "      * old\n           GOBACK.",
    "      / new\n       *> more\n           GOBACK.",
  ],
  ["3COS", "tail-comments", "           GOBACK. *> old", "           GOBACK. *> new"],
  ["3COS", "sequence", card("000100     GOBACK.", "PAY00010"), "           GOBACK."],
  ["3JCL", "comment-lines", "//* old\n//S1 EXEC PGM=A", "//S1 EXEC PGM=A"],
  [
    "3JCL",
    "tail-comments",
    "//S1 EXEC PGM=A, first\n//  REGION=0M  old",
    "//S1 EXEC PGM=A,\n//  REGION=0M  new",
  ],
  ["3JCL", "sequence", card("//S1 EXEC PGM=A", "00010000"), card("//S1 EXEC PGM=A", "00020000")],
  ["3ASM", "tail-comments", "LOOP     LA    1,4(1)   step", "LOOP     LA    1,4(1)   next one"],
  ["3ASM", "comment-lines", "* old\n         BR    14", ".* new\n         BR    14"],
  ["3PLI", "comment-lines", " /* one\n    two */\n X = 1;", " X = 1;"],
  ["3PLI", "tail-comments", " X = 1; /* old */", " X = 1;"],
  ["9", "blanks", "a  b", "a b"],
])("in type %s, ignoring %s passes over %j against %j", (type, ignore, before, after) => {
  expect(differs(type, [], before, after)).toBe(true);
  expect(differs(type, ignore, before, after)).toBe(false);
});

test.each([
  ["a system variable", "P", "*ERROR-NR := 1", "*ERROR-NR := 2"],
  ["a literal that holds /*", "P", "WRITE '/* a'", "WRITE '/* b'"],
  ["an unbounded array", "L", "1 #A (A8/*) INIT <1>", "1 #A (A8/*) INIT <2>"],
  ["the star of a SELECT", "P", "SELECT\n    * INTO VIEW A", "SELECT\n    * INTO VIEW B"],
  ["blanks in a literal", "P", "WRITE 'a b'", "WRITE 'a  b'"],
  ["a line that is commented out", "P", "STOP", "* STOP"],
  ["a number that starts one line only", "P", "ADD\n1000 TO #N", "ADD\n2000 TO #N"],
  ["code put inside the header", "P", header("S"), header("S\nSTOP")],
  ["a star in prose", "T", "* milk", "* eggs"],
  ["the first columns of free-format COBOL", "3COS", "ADD 1 TO N\nGOBACK.", "ADD 2 TO N\nGOBACK."],
  ["a debugging line", "3COS", "      D    DISPLAY A", "           DISPLAY A"],
  ["a quoted parameter", "3JCL", "//S1 EXEC PGM=A,PARM='X 1'", "//S1 EXEC PGM=A,PARM='X 2'"],
  ["a condition", "3JCL", "// IF RC = 0 THEN", "// IF RC = 4 THEN"],
  [
    "a condition's second line",
    "3JCL",
    "// IF RC = 0 |\n//    RC = 4 THEN",
    "// IF RC = 0 |\n//    RC = 8 THEN",
  ],
  ["in-stream data", "3JCL", "//IN DD *\nA  B", "//IN DD *\nA B"],
  ["JCL as in-stream data", "3JCL", "//IN DD DATA,DLM=@@\n//* one\n@@", "//IN DD DATA,DLM=@@\n//* two\n@@"],
  ["a constant after an attribute", "3ASM", "         MVC   A(L'B),=C'X 1'", "         MVC   A(L'B),=C'X 2'"],
  ["a PL/I literal", "3PLI", " X = '/* a */';", " X = '/* b */';"],
])("ignoring everything still shows a change in %s", (_, type, before, after) => {
  expect(differs(type, ignorables, before, after)).toBe(true);
});

test("tail comments and comment lines are ignored apart", () => {
  expect(differs("P", "tail-comments", "/* a", "/* b")).toBe(true);
  expect(differs("P", "comment-lines", "END /* a", "END /* b")).toBe(true);
});

test("whatever is ignored, every line of both sides is there once and in order", () => {
  const lines = fc.array(fc.constantFrom("* a", "* b", "END", "END /* a", "", " END", "STOP"), {
    maxLength: 25,
  });
  fc.assert(
    fc.property(lines, lines, fc.subarray([...ignorables]), (before, after, ignore) => {
      const aligned = alignLines(before, after, { type: predefinedTypes.get("P"), ignore });
      expect(aligned.filter((line) => line.before).map((line) => line.textBefore ?? line.text)).toEqual(
        before,
      );
      expect(aligned.filter((line) => line.after).map((line) => line.text)).toEqual(after);
    }),
    { seed: 2, numRuns: 300 },
  );
});
