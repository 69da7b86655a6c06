import { alignLines } from "./align-lines";
import { findChanges } from "./find-changes";
import type { IgnoreRules } from "./ignorable";

export const USUAL_CONTEXT = 3;

interface Row {
  sign: " " | "-" | "+";
  /** With its line end, if it has one. */
  text: string;
}

function linesWithEnds(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** A hunk of a whole large file is given in pieces of about this many characters. */
const PIECE = 100_000;

/**
 * The hunks of a unified diff. They turn `before` into `after` exactly. Under rules, they make only the changes
 * that count, and leave the rest as `before` has it.
 */
export function unifiedHunks(...given: Parameters<typeof hunkPieces>): string {
  return [...hunkPieces(...given)].join("");
}

/** The same text in pieces of whole lines. */
export function* hunkPieces(
  before: string,
  after: string,
  rules?: IgnoreRules,
  context = USUAL_CONTEXT,
): Generator<string> {
  const [oldLines, freshLines] = [linesWithEnds(before), linesWithEnds(after)];
  const rows = rules?.ignore.length
    ? rowsThatCount(oldLines, freshLines, rules)
    : exactRows(oldLines, freshLines);
  let [old, fresh, at, piece] = [0, 0, 0, ""];
  for (const [start, end] of hunkRanges(rows, context)) {
    old += start - at;
    fresh += start - at;
    let [oldCount, freshCount] = [0, 0];
    for (at = start; at < end; at++) {
      const { sign } = rows[at] as Row;
      if (sign !== "+") oldCount++;
      if (sign !== "-") freshCount++;
    }
    piece += `@@ -${range(old, oldCount)} +${range(fresh, freshCount)} @@\n`;
    for (at = start; at < end; at++) {
      const { sign, text } = rows[at] as Row;
      piece += sign + text + (text.endsWith("\n") ? "" : "\n\\ No newline at end of file\n");
      if (piece.length < PIECE) continue;
      yield piece;
      piece = "";
    }
    old += oldCount;
    fresh += freshCount;
  }
  if (piece) yield piece;
}

/** What `alignLines` would give, in under half the memory. */
function exactRows(before: string[], after: string[]): Row[] {
  const rows: Row[] = [];
  const add = (sign: Row["sign"], lines: string[], start: number, end: number): void => {
    for (let at = start; at < end; at++) rows.push({ sign, text: lines[at] as string });
  };
  let done = 0;
  for (const { beforeStart, beforeEnd, afterStart, afterEnd } of findChanges(before, after)) {
    add(" ", before, done, beforeStart);
    add("-", before, beforeStart, (done = beforeEnd));
    add("+", after, afterStart, afterEnd);
  }
  add(" ", before, done, before.length);
  return rows;
}

function rowsThatCount(before: string[], after: string[], rules: IgnoreRules): Row[] {
  const rows: Row[] = [];
  for (const { kind, text, textBefore, ignored } of alignLines(before, after, rules)) {
    if (kind === "same" || (ignored && kind === "removed"))
      rows.push({ sign: " ", text: textBefore ?? text });
    else if (!ignored) rows.push({ sign: kind === "added" ? "+" : "-", text });
  }
  return withInnerLinesEnded(rows);
}

/** What is ignored can leave a line without an end in the middle of the result. */
function withInnerLinesEnded(rows: readonly Row[]): Row[] {
  const last = rows.findLastIndex(({ sign }) => sign !== "-");
  return rows.flatMap((row, at): Row[] => {
    if (at >= last || row.sign === "-" || row.text.endsWith("\n")) return [row];
    const ended: Row = { sign: "+", text: `${row.text}\n` };
    return row.sign === "+" ? [ended] : [{ sign: "-", text: row.text }, ended];
  });
}

function hunkRanges(rows: readonly Row[], context: number): [start: number, end: number][] {
  const ranges: [number, number][] = [];
  for (const [at, { sign }] of rows.entries()) {
    if (sign === " ") continue;
    const [start, end] = [Math.max(0, at - context), Math.min(rows.length, at + context + 1)];
    const last = ranges.at(-1);
    if (last && start <= last[1]) last[1] = end;
    else ranges.push([start, end]);
  }
  return ranges;
}

/** An empty range is named by the line before it. */
function range(linesBefore: number, count: number): string {
  return count === 1 ? `${linesBefore + 1}` : `${linesBefore + Math.min(count, 1)},${count}`;
}
