import {
  type Command,
  type Context,
  countOf,
  type Effect,
  emptyRows,
  inserted,
  markedBlock,
  refuse,
  type Row,
  startOf,
  without,
} from "./command";
import { splitMargins, withCode } from "./margins";

const MOST_COPIED_LINES = 100_000;

/** For commands that change the cursor's own line, and must not take the last line in its stead. */
function ownLine({ rows, cursor }: Context): Row {
  return rows[cursor.line - 1] ?? refuse("The cursor is below the last line. Put it on a line first.");
}

function replaceLines({ rows, line }: Context, count: number, ...others: Row[]): Row[] {
  return inserted(without(rows, line, line + count - 1), line - 1, others);
}

function copy(context: Context, which: string | undefined, times: string | undefined): Effect {
  const { rows, line } = context;
  const [first, last] = which ? markedBlock(context, which) : [line, line];
  const block = rows.slice(first - 1, last).map(({ text }) => ({ text }));
  const count = countOf(times, 1);
  if (count * block.length > MOST_COPIED_LINES)
    refuse(`That would add more than ${MOST_COPIED_LINES} lines. Copy fewer.`);
  return {
    rows: inserted(rows, line, Array.from({ length: count }, () => block).flat()),
    cursor: startOf(line + 1),
  };
}

function move(context: Context, which: string | undefined): Effect {
  const { rows, line } = context;
  const [first, last] = markedBlock(context, which);
  if (line >= first && line <= last)
    refuse("The cursor is on what would be moved. Put it on the line that this should follow.");
  const block = rows.slice(first - 1, last);
  const after = line > last ? line - block.length : line;
  return { rows: inserted(without(rows, first, last), after, block), cursor: startOf(after + 1) };
}

function join(context: Context): Effect {
  const { rows, line, dialect } = context;
  const row = ownLine(context);
  const next = rows[line] ?? refuse("There is no line below to join.");
  const parts = splitMargins(dialect, row.text);
  const [code, added] = [parts.code.trimEnd(), splitMargins(dialect, next.text).code.trimEnd()];
  const text = code ? withCode(parts, `${code} ${added.trimStart()}`.trimEnd(), line) : next.text;
  return { rows: replaceLines(context, 2, { ...row, text }) };
}

function split(context: Context): Effect {
  const { line, dialect, cursor } = context;
  const row = ownLine(context);
  const parts = splitMargins(dialect, row.text);
  const at = Math.max(0, cursor.column - 1 - parts.left.length);
  const indent = /^\s*/.exec(parts.code.slice(0, at))?.[0] ?? "";
  // The sequence number stays with the first half. A comment's indicator and JCL's slashes are needed on both.
  const left = parts.left.replace(dialect.notRepeated ?? /\d/g, " ");
  const rest = { text: left + indent + parts.code.slice(at).trim() };
  return {
    rows: replaceLines(
      context,
      1,
      { ...row, text: withCode(parts, parts.code.slice(0, at).trimEnd(), line) },
      rest,
    ),
    cursor: { line: line + 1, column: left.length + indent.length + 1 },
  };
}

/** They act on the cursor's line. What they add or move goes below it. */
export const lineCommands: Command[] = [
  [/^\.C(X|Y|X-Y)?\s*(?:\((\d+)\))?$/i, copy],
  [
    /^\.D\s*(?:\((\d+)\))?$/i,
    (context, count) => {
      ownLine(context);
      return { rows: replaceLines(context, countOf(count, 1)), cursor: startOf(context.line) };
    },
  ],
  [
    /^\.I\s*(?:\((\d+)\))?$/i,
    ({ rows, line }, count) => ({
      rows: inserted(rows, line, emptyRows(countOf(count, 9))),
      cursor: startOf(line + 1),
    }),
  ],
  [/^\.J$/i, join],
  [
    /^\.L$/i,
    (context) => ({ rows: replaceLines(context, 1, { ...ownLine(context), text: context.lineAsEntered }) }),
  ],
  [/^\.M(X|Y|X-Y)$/i, move],
  [/^\.P$/i, ({ line }) => ({ top: line })],
  [/^\.S$/i, split],
  [
    /^\.([XYN])$/i,
    ({ marks, line }, name = "") => ({
      marks: { ...marks, [name.toUpperCase()]: line },
      message: `Line ${line} is marked ${name.toUpperCase()}.`,
    }),
  ],
] satisfies Command[];
