import { diffArrays } from "diff";
import { type AlignedLine, alignLines, isChange, splitLines } from "./align-lines";
import type { IgnoreRules } from "./ignorable";
import { USUAL_CONTEXT } from "./find-changes";

/** A stretch of a line. It is marked where it differs from the line's counterpart. */
export interface Span {
  text: string;
  marked: boolean;
}

export interface DiffLine extends AlignedLine {
  /** Only for a changed line that resembles its counterpart. */
  spans?: Span[];
}

/** A run of lines: changes with their context, or the unchanged lines between two of those. */
export interface Hunk {
  folded: boolean;
  lines: DiffLine[];
}

const MOST_WORD_EDITS = 40;

/** Every line of both texts, in order, with the words that changed marked. */
export function diffLines(beforeText: string, afterText: string, rules?: IgnoreRules): DiffLine[] {
  const lines: DiffLine[] = alignLines(splitLines(beforeText), splitLines(afterText), rules);
  for (const [left, right] of pairLines(lines.filter((line) => line.kind === "same" || !line.ignored)))
    if (left && right && left !== right) markWords(left, right);
  return lines;
}

/** Natural and COBOL names hold # and -, so those belong to a word. */
function wordsOf(text: string): string[] {
  return text.match(/[\p{L}\p{N}#$@§£¥_-]+|\s+|./gsu) ?? [];
}

function markWords(removed: DiffLine, added: DiffLine): void {
  const changes = diffArrays(wordsOf(removed.text), wordsOf(added.text), { maxEditLength: MOST_WORD_EDITS });
  if (!changes) return;
  const common = changes.flatMap((change) => (change.added || change.removed ? [] : change.value));
  const weight = (text: string): number => text.replace(/\s/g, "").length;
  // Marks all over two unrelated lines would only be noise.
  if (weight(common.join("")) * 2 < Math.min(weight(removed.text), weight(added.text))) return;
  const spansWithout = (side: "added" | "removed"): Span[] =>
    changes
      .filter((change) => !change[side])
      .map((change) => ({ text: change.value.join(""), marked: change.added || change.removed }));
  removed.spans = spansWithout("added");
  added.spans = spansWithout("removed");
}

/** Rows for a side-by-side view: each removed line beside the added line that took its place. */
export function pairLines(lines: readonly DiffLine[]): [DiffLine | undefined, DiffLine | undefined][] {
  const rows: [DiffLine | undefined, DiffLine | undefined][] = [];
  let unpaired = 0;
  for (const line of lines) {
    const waiting = rows[unpaired];
    if (line.kind === "removed") rows.push([line, undefined]);
    else if (line.kind === "added" && waiting) rows[unpaired++] = [waiting[0], line];
    else unpaired = rows.push([line.kind === "same" ? line : undefined, line]);
  }
  return rows;
}

/** Folds what is far from any change, and from the lines of the new text that are `pinned`. */
export function toHunks(
  lines: readonly DiffLine[],
  pinned: ReadonlySet<number> = new Set(),
  context = USUAL_CONTEXT,
): Hunk[] {
  const shown = new Array<boolean>(lines.length).fill(false);
  for (const [at, line] of lines.entries()) {
    if (isChange(line) || pinned.has(line.after ?? 0))
      shown.fill(true, Math.max(0, at - context), at + context + 1);
  }
  const hunks: Hunk[] = [];
  for (const [at, line] of lines.entries()) {
    // A fold takes a row itself, so folding one line saves nothing.
    const folded = !shown[at] && (shown[at - 1] === false || shown[at + 1] === false);
    const last = hunks.at(-1);
    if (last?.folded === folded) last.lines.push(line);
    else hunks.push({ folded, lines: [line] });
  }
  return hunks;
}
