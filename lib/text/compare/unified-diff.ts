import { alignLines } from "./align-lines";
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

/**
 * The hunks of a unified diff. They turn `before` into `after` exactly. Under rules, they make only the changes
 * that count, and leave the rest as `before` has it.
 */
export function unifiedHunks(
  before: string,
  after: string,
  rules?: IgnoreRules,
  context = USUAL_CONTEXT,
): string {
  const rows = patchRows(before, after, rules);
  const out: string[] = [];
  let [old, fresh, at] = [0, 0, 0];
  for (const [start, end] of hunkRanges(rows, context)) {
    old += start - at;
    fresh += start - at;
    let [body, oldCount, freshCount] = ["", 0, 0];
    for (at = start; at < end; at++) {
      const { sign, text } = rows[at] as Row;
      body += sign + text + (text.endsWith("\n") ? "" : "\n\\ No newline at end of file\n");
      if (sign !== "+") oldCount++;
      if (sign !== "-") freshCount++;
    }
    out.push(`@@ -${range(old, oldCount)} +${range(fresh, freshCount)} @@\n${body}`);
    old += oldCount;
    fresh += freshCount;
  }
  return out.join("");
}

function patchRows(before: string, after: string, rules: IgnoreRules | undefined): Row[] {
  const rows: Row[] = [];
  for (const { kind, text, textBefore, ignored } of alignLines(
    linesWithEnds(before),
    linesWithEnds(after),
    rules,
  )) {
    if (kind === "same" || (ignored && kind === "removed"))
      rows.push({ sign: " ", text: textBefore ?? text });
    else if (!ignored) rows.push({ sign: kind === "added" ? "+" : "-", text });
  }
  return rules?.ignore.length ? withInnerLinesEnded(rows) : rows;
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
