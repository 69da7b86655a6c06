import fc from "fast-check";
import { expect, test } from "vitest";
import { dialectNamed } from "../library.fixture";
import { editBetween, runCommand } from "./run-command";

const apply = (text, edit) => (edit ? text.slice(0, edit.start) + edit.text + text.slice(edit.end) : text);

/** Runs commands, parted by ";", as the editor would. In a text, "|" stands for a line end. */
function run(text, commands, { dialect = "natural", ...more } = {}) {
  let state = {
    ...{
      text: text.replaceAll("|", "\n"),
      dialect: dialectNamed(dialect),
      cursor: { line: 1, column: 1 },
      top: 1,
      pageLines: 10,
    },
    ...{ marks: {}, lineAsEntered: "", memory: {}, ...more },
  };
  let outcome;
  for (const command of commands.split(";")) {
    outcome = runCommand(state, command);
    const { marks, memory, cursor = state.cursor, top = state.top } = outcome;
    state = { ...state, text: apply(state.text, outcome.edit), marks, memory, cursor, top };
  }
  return { ...outcome, ...state, text: state.text.replaceAll("\n", "|") };
}

test.each([
  ["+P", 11],
  ["+", 11],
  ["+;+;-p", 11],
  ["+H", 6],
  ["30;-H", 25],
  ["30;-", 20],
  ["30;T", 1],
  ["30;--", 1],
  ["B", 50],
  ["++", 50],
  ["+7", 8],
  ["20;-3", 17],
  ["-99", 1],
  ["9999", 50],
  ["12;.X;T;X", 12],
  ["12;.Y;T;y", 12],
  ["12;.N;B;POINT", 12],
  ["+7;*=", 15],
])("%s goes to line %i", (commands, line) => {
  expect(run("L|".repeat(50), commands).cursor.line).toBe(line);
});

test.each([
  ["ADD(2)", "A|B|C|D|||"],
  ["ADD", `A|B|C|D|${"|".repeat(9)}`],
  ["CLEAR", ""],
  ["2;.X;DX", "A|C|D|"],
  ["4;.Y;DY", "A|B|C|"],
  ["2;.X;3;.Y;DX-Y", "A|D|"],
  ["3;.X;2;.Y;dx-y", "A|D|"],
  ["3;.X;EX", "C|D|"],
  ["2;.Y;EY", "A|B|"],
  ["2;.X;3;.Y;EX-Y", "B|C|"],
  [".C(2)", "A|A|A|B|C|D|"],
  [".X;4;.CX", "A|B|C|D|A|"],
  ["4;.Y;1;.CY(2)", "A|D|D|B|C|D|"],
  [".X;2;.Y;3;.CX-Y", "A|B|C|A|B|D|"],
  ["2;.D", "A|C|D|"],
  ["2;.D(99)", "A|"],
  [".I(2)", "A|||B|C|D|"],
  [".J", "A B|C|D|"],
  [".X;3;.MX", "B|C|A|D|"],
  ["4;.Y;1;.MY", "A|D|B|C|"],
  [".X;2;.Y;4;.MX-Y", "C|D|A|B|"],
  [".X;3;.MX;DX", "B|C|D|"],
  ["3;.X;1;.D;*=;DX", "D|"],
])("%s makes %s", (commands, text) => {
  expect(run("A|B|C|D|", commands).text).toBe(text);
});

const card = (code, sequence = "SEQ00010") => code.padEnd(72) + sequence;

test.each([
  ["natural", "A|* note|  B|", ".X;3;.Y;SHIFT +2", "  A|* note|    B|"],
  ["natural", " A|   B|", ".X;2;.Y;SHIFT -2", "A| B|"],
  ["natural", "0010   A|", ".X;.Y;SHIFT --", "0010A|"],
  ["natural", "A|", ".X;.Y;SHIFT ++", `${" ".repeat(99)}A|`],
  ["cobol", card("000100 GOBACK."), ".X;.Y;SHIFT 4", card("000100     GOBACK.")],
  ["cobol", "       A|      * B", ".X;2;.Y;SHIFT ++", `${"A".padStart(72)}|      * B`],
  ["natural", "#A := #A-B + #a|", "CHANGE '#A'#$&'", "#$& := #A-B + #$&|"],
  ["natural", "#A := #A-B|", "SET ABS ON;change /#A/#C/", "#C := #C-B|"],
  ["natural", "X (1) Y|", "CHANGE / (1)//", "X Y|"],
  ["cobol", card("000100 MOVE A TO B"), "CHANGE /A/LONGER/", card("000100 MOVE LONGER TO B")],
  ["natural", "A B|B|B|", "SET NUL ON;SCAN B;SCAN =", "A ||B|"],
  ["cobol", "000100     MOVE A|000200       TO B", ".J", "000100     MOVE A TO B"],
  ["natural", "A|B", "2;.D", "A"],
])("%s %j: %s", (dialect, text, commands, expected) => {
  expect(run(text, commands, { dialect }).text).toBe(expected);
});

test.each([
  ["SCAN b", 1, 3],
  ["SCAN 'B C'", 3, 1],
  ["SCAN B C", 3, 1],
  ["SCAN B;SCAN =", 3, 1],
  ["SCAN B;SCAN ==;SCAN =+", 4, 1],
  ["SCAN B;B;SCAN =-", 3, 1],
  ["SCAN B;B;SCAN =-;SCAN =", 1, 3],
  ["SET ABS;SCAN B;SC=", 2, 3],
])("%s stops at line %i, column %i", (commands, line, column) => {
  expect(run("A B|A-B|B C|B|", commands)).toMatchObject({ cursor: { line, column }, top: line });
});

test.each([
  ["SCAN B", {}, { found: [1, 2], message: "B: 1 of 2." }],
  ["SCAN", {}, { request: "find" }],
  ["SAVE", {}, { request: "save" }],
  ["SCAN B;*", {}, { recall: "SCAN B" }],
  [".P", { cursor: { line: 2, column: 1 } }, { top: 2 }],
  [".L", { lineAsEntered: "OLD" }, { text: "OLD|B|" }],
  [".S", { cursor: { line: 1, column: 4 } }, { text: "  A|  B|B|" }],
  ["0020", { text: "0010A\n0020B\n0030C\n" }, { cursor: { line: 2 } }],
])("%s with %j", (commands, state, expected) => {
  expect(run("  A B|B|", commands, state)).toMatchObject(expected);
});

test.each([
  ["DX", "No line is marked X"],
  [".X;.N;RESET;POINT", "No line is marked N"],
  [".X;.D;X", "No line is marked X"],
  [".X;.MX", "The cursor is on what would be moved"],
  [".C(0)", "Give a number from 1 to 9999"],
  ["B;.J", "no line below"],
  [".X;.Y;SHIFT +70", "Line 1 would run past column 72"],
  ["SCAN GO", "SET ABS ON also finds it"],
  ["SCAN =", "Nothing has been scanned for"],
  ["CHANGE /A", "Write it as CHANGE /old/new/"],
  ["SHFIT 2", "Write SHIFT +2"],
  ["stow", "STOW has no meaning here"],
  ["PROFILE", "PROFILE has no meaning here"],
  ["*=", "No command has been entered"],
])("%s is refused: %s", (commands, message) => {
  const outcome = run("       GOBACK.|       EXIT.|", commands, { dialect: "cobol" });
  expect(outcome).toMatchObject({ refused: true, message: expect.stringContaining(message) });
  expect(outcome.edit).toBeUndefined();
});

test("the edit between two texts turns the one into the other", () => {
  const text = fc.string({ unit: fc.constantFrom("A", "B", "\n") });
  fc.assert(
    fc.property(text, text, (before, after) => {
      expect(apply(before, editBetween(before, after))).toBe(after);
    }),
    { seed: 72, numRuns: 1000 },
  );
});
