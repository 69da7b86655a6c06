import { commonSubsequence } from "./common-lines";

/** How many unchanged lines are shown around a change. */
export const USUAL_CONTEXT = 3;

/** Lines that give way to others. Positions count from 0, an end is not included, and one side may be empty. */
export interface Change {
  beforeStart: number;
  beforeEnd: number;
  afterStart: number;
  afterEnd: number;
}

/** The changes that turn `before` into `after`, in order. Up to 40,000 lines, no other set has fewer lines. */
export function findChanges(before: readonly string[], after: readonly string[]): Change[] {
  const symbols = new Map<string, number>();
  const symbolOf = (line: string): number => symbols.get(line) ?? symbols.set(line, symbols.size).size - 1;
  const old = new Int32Array(before.map(symbolOf));
  const knownBefore = symbols.size;
  return changesOfSymbols(old, new Int32Array(after.map(symbolOf)), knownBefore);
}

/** The same for lines that are numbered by their text. `old` has the numbers below `knownBefore`. */
export function changesOfSymbols(old: Int32Array, fresh: Int32Array, knownBefore: number): Change[] {
  // Most changed lines are on one side only, and need no search.
  const inAfter = new Uint8Array(knownBefore);
  for (const symbol of fresh) if (symbol < knownBefore) inAfter[symbol] = 1;
  const oldPositions = positionsOf(old, (symbol) => inAfter[symbol] === 1);
  const freshPositions = positionsOf(fresh, (symbol) => symbol < knownBefore);
  const partners = commonSubsequence(
    oldPositions.map((at) => old[at] as number),
    freshPositions.map((at) => fresh[at] as number),
    knownBefore,
  );

  const changes: Change[] = [];
  let [beforeStart, afterStart] = [0, 0];
  const reach = (beforeEnd: number, afterEnd: number): void => {
    if (beforeEnd > beforeStart || afterEnd > afterStart)
      changes.push({ beforeStart, beforeEnd, afterStart, afterEnd });
    beforeStart = beforeEnd + 1;
    afterStart = afterEnd + 1;
  };
  partners.forEach((partner, at) => {
    if (partner >= 0) reach(oldPositions[at] as number, freshPositions[partner] as number);
  });
  reach(old.length, fresh.length);
  return joinChanges(changes, old, fresh);
}

function positionsOf(symbols: Int32Array, wanted: (symbol: number) => boolean): Int32Array {
  const positions = new Int32Array(symbols.length);
  let count = 0;
  for (let at = 0; at < symbols.length; at++) if (wanted(symbols[at] as number)) positions[count++] = at;
  return positions.subarray(0, count);
}

/**
 * Among repeated lines, such as END-IF, an insertion fits in several places, and the search may split it. Each
 * is moved up if it then joins the change before it, and otherwise down as far as it goes.
 */
function joinChanges(changes: readonly Change[], before: Int32Array, after: Int32Array): Change[] {
  const joined: Change[] = [];
  for (const [at, change] of changes.entries()) {
    const last = joined.at(-1);
    const removes = change.afterStart === change.afterEnd;
    const slides = removes || change.beforeStart === change.beforeEnd;
    const [lines, start, end] = removes
      ? [before, change.beforeStart, change.beforeEnd]
      : [after, change.afterStart, change.afterEnd];

    const gap = change.beforeStart - (last?.beforeEnd ?? 0);
    let up = 0;
    while (slides && up < gap && lines[start - up - 1] === lines[end - up - 1]) up++;
    if (last && up === gap) {
      last.beforeEnd = change.beforeEnd - up;
      last.afterEnd = change.afterEnd - up;
      continue;
    }
    const room = (changes[at + 1]?.beforeStart ?? before.length) - change.beforeEnd;
    let down = 0;
    while (slides && down < room && lines[start + down] === lines[end + down]) down++;
    joined.push({
      beforeStart: change.beforeStart + down,
      beforeEnd: change.beforeEnd + down,
      afterStart: change.afterStart + down,
      afterEnd: change.afterEnd + down,
    });
  }
  return joined;
}
