import { alignLines, splitLines } from "./align-lines";
import { pairLines } from "./diff-lines";
import type { IgnoreRules } from "./ignorable";
import { describeCounts, type Mark, markOf } from "./marks";

/** One row of a comparison as PAC prints it: of objects, of messages or of lines. */
export interface CollatedRow {
  mark: Mark;
  first: string | null;
  second: string | null;
  /** Line numbers, for rows of lines. */
  numbers?: [number | undefined, number | undefined];
}

export interface Collation {
  labels: [string, string];
  rows: CollatedRow[];
}

export function collateLines(before: string, after: string, rules: IgnoreRules): CollatedRow[] {
  const lines = alignLines(splitLines(before), splitLines(after), rules).filter(
    ({ kind, ignored }) => kind === "same" || !ignored,
  );
  return pairLines(lines).map(([left, right]) => ({
    mark: markOf(left !== undefined, right !== undefined, left === right),
    first: left ? (left.textBefore ?? left.text) : null,
    second: right?.text ?? null,
    numbers: [left?.before, right?.after],
  }));
}

export function summarize({ rows }: Collation): string {
  const counts = { "=": 0, "!": 0, ">": 0, "<": 0 };
  for (const { mark } of rows) counts[mark]++;
  return describeCounts(counts);
}

const WIDEST_COLUMN = 90;

/** Side by side. A line that is wider than its column pushes the other along, and is never cut. */
export function printCollation(collation: Collation, differencesOnly: boolean): string[] {
  const cell = ({ first, second, numbers }: CollatedRow, side: 0 | 1): string => {
    const text = (side === 0 ? first : second)?.replaceAll("\n", " / ");
    return text === undefined ? "" : numbers ? `${String(numbers[side]).padStart(5)} ${text}` : text;
  };
  const rows = collation.rows.filter(({ mark }) => !differencesOnly || mark !== "=");
  const cells = [[" ", ...collation.labels], ...rows.map((row) => [row.mark, cell(row, 0), cell(row, 1)])];
  const width = Math.min(
    WIDEST_COLUMN,
    cells.reduce((widest, [, first = ""]) => Math.max(widest, first.length), 0),
  );
  return [
    ...cells.map(([mark, first = "", second]) => `${mark} ${first.padEnd(width)} | ${second}`.trimEnd()),
    summarize(collation),
  ];
}

/** The lines that `wanted` picks: "!2" is the second side of a row marked "!". A side without a line gives an empty one. */
export function printReport({ rows }: Collation, wanted: readonly string[]): string[] {
  return rows.flatMap(({ mark, first, second }) =>
    [first, second].flatMap((text, side) =>
      wanted.includes(`${mark}${side + 1}`) ? (text ?? "").split("\n") : [],
    ),
  );
}
