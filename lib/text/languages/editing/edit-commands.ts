import { counted } from "@/lib/text/formats/counted";
import {
  type Command,
  type Context,
  countOf,
  type Effect,
  emptyRows,
  markedBlock,
  markedLine,
  startOf,
  without,
} from "./command";
import { codeOnly } from "./dialect";
import { splitMargins, withCode } from "./margins";

const FARTHEST_SHIFT = 99;

function keep(context: Context, first: number, last: number): Effect {
  const rows = context.rows.slice(first - 1, last);
  return {
    rows,
    cursor: startOf(1),
    message: `Deleted ${counted(context.rows.length - rows.length, "line")}.`,
  };
}

function deleteBlock(context: Context, which: string | undefined): Effect {
  const [first, last] = markedBlock(context, which);
  return {
    rows: without(context.rows, first, last),
    cursor: startOf(first),
    message: `Deleted ${counted(last - first + 1, "line")}.`,
  };
}

/** `by` answers how far one line goes, given the room that it has on its right. To the left, only blanks give way. */
function shift(context: Context, by: (room: number) => number): Effect {
  const [first, last] = markedBlock(context);
  const code = codeOnly(
    context.dialect,
    context.rows.slice(0, last).map(({ text }) => text),
  );
  let shifted = 0;
  const rows = context.rows.map((row, at) => {
    if (at + 1 < first || !code[at]?.trim()) return row;
    const parts = splitMargins(context.dialect, row.text);
    const distance = by(parts.room - parts.code.trimEnd().length);
    const indent = parts.code.length - parts.code.trimStart().length;
    const moved =
      distance > 0 ? " ".repeat(distance) + parts.code : parts.code.slice(Math.min(-distance, indent));
    const text = withCode(parts, moved, at + 1);
    if (text !== row.text) shifted++;
    return { ...row, text };
  });
  return { rows, message: `Shifted ${counted(shifted, "line")}.` };
}

export const editCommands: Command[] = [
  [
    /^ADD\s*(?:\(\s*(\d+)\s*\)|(\d+))?$/i,
    ({ rows }, inBrackets, bare) => ({
      rows: [...rows, ...emptyRows(countOf(inBrackets ?? bare, 9))],
      cursor: startOf(rows.length + 1),
    }),
  ],
  [/^CLEAR$/i, (context) => keep(context, 1, 0)],
  [/^D(X|Y|X-Y)$/i, deleteBlock],
  [/^EX$/i, (context) => keep(context, markedLine(context, "X"), Infinity)],
  [/^EY$/i, (context) => keep(context, 1, markedLine(context, "Y"))],
  [/^EX-Y$/i, (context) => keep(context, ...markedBlock(context))],
  [/^RESET$/i, () => ({ marks: {}, found: [], message: "The marks are cleared." })],
  [/^SHIFT\s*--$/i, (context) => shift(context, () => -Infinity)],
  [/^SHIFT\s*\+\+$/i, (context) => shift(context, (room) => Math.min(room, FARTHEST_SHIFT))],
  [
    /^SHIFT\s*([+-]?)\s*(\d+)$/i,
    (context, sign, columns) =>
      shift(context, () => countOf(columns, 1, FARTHEST_SHIFT) * (sign === "-" ? -1 : 1)),
  ],
] satisfies Command[];
