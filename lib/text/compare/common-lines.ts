/** Positions from `start` up to, but not including, `end`, in both sequences. */
interface Region {
  beforeStart: number;
  beforeEnd: number;
  afterStart: number;
  afterEnd: number;
}

/** Two words and a carry must add up without leaving a 32-bit integer. */
const WORD = 30;
const FULL_WORD = 2 ** WORD - 1;
/** The work that an exact answer may take, in pairs of lines. Larger inputs are cut into regions that share it. */
const MOST_PAIRS = 40_000 ** 2;

/**
 * For each symbol of `before`, its position in `after` under a longest common subsequence, or -1. Symbols are
 * numbers below `symbolCount`.
 *
 * This is Hirschberg's halving over bit-parallel rows. Myers' search slows down with the number of changes;
 * this depends on the lengths alone, so no content can make it slow.
 */
export function commonSubsequence(before: Int32Array, after: Int32Array, symbolCount: number): Int32Array {
  const partners = new Int32Array(before.length).fill(-1);
  const masks = new Int32Array(symbolCount);
  const pairsPerLine = MOST_PAIRS / Math.max(before.length, after.length, 1);
  let landmarks: Int32Array | undefined;

  const exactCut = ({ beforeStart, beforeEnd, afterStart, afterEnd }: Region): [number, number] => {
    const middle = (beforeStart + beforeEnd) >> 1;
    const columns = after.subarray(afterStart, afterEnd);
    const above = commonLengths(before.subarray(beforeStart, middle), columns, masks);
    const below = commonLengths(before.subarray(middle, beforeEnd).toReversed(), columns.toReversed(), masks);
    let [best, longest] = [0, -1];
    for (let cut = 0; cut <= columns.length; cut++) {
      const length = (above[cut] as number) + (below[columns.length - cut] as number);
      if (length > longest) [best, longest] = [cut, length];
    }
    return [middle, afterStart + best];
  };

  const solve = ({ beforeStart, beforeEnd, afterStart, afterEnd }: Region): void => {
    while (beforeStart < beforeEnd && afterStart < afterEnd && before[beforeStart] === after[afterStart])
      partners[beforeStart++] = afterStart++;
    while (beforeStart < beforeEnd && afterStart < afterEnd && before[beforeEnd - 1] === after[afterEnd - 1])
      partners[--beforeEnd] = --afterEnd;
    const shorter = Math.min(beforeEnd - beforeStart, afterEnd - afterStart);
    if (shorter === 0) return;
    if (beforeEnd - beforeStart === 1) {
      const found = after.subarray(afterStart, afterEnd).indexOf(before[beforeStart] as number);
      if (found >= 0) partners[beforeStart] = afterStart + found;
      return;
    }
    const region = { beforeStart, beforeEnd, afterStart, afterEnd };
    const [beforeCut, afterCut] =
      shorter <= pairsPerLine
        ? exactCut(region)
        : likelyCut(region, (landmarks ??= findLandmarks(before, after, symbolCount)));
    solve({ ...region, beforeEnd: beforeCut, afterEnd: afterCut });
    solve({ ...region, beforeStart: beforeCut, afterStart: afterCut });
  };

  solve({ beforeStart: 0, beforeEnd: before.length, afterStart: 0, afterEnd: after.length });
  return partners;
}

/** The length of what `rows` has in common with each prefix of `columns`. `masks` comes and goes zeroed. */
function commonLengths(rows: Int32Array, columns: Int32Array, masks: Int32Array): Int32Array {
  const lengths = new Int32Array(columns.length + 1);
  const carries = new Uint8Array(rows.length);
  for (let start = 0; start < columns.length; start += WORD) {
    const end = Math.min(start + WORD, columns.length);
    for (let at = start; at < end; at++) (masks[columns[at] as number] as number) |= 1 << (at - start);
    // A bit is cleared where its column makes the common subsequence longer.
    let bits = FULL_WORD;
    for (let row = 0; row < rows.length; row++) {
      const matches = bits & (masks[rows[row] as number] as number);
      const sum = (bits + matches + (carries[row] as number)) | 0;
      carries[row] = sum >>> WORD;
      bits = (sum | (bits ^ matches)) & FULL_WORD;
    }
    for (let at = start; at < end; at++) {
      masks[columns[at] as number] = 0;
      lengths[at + 1] = (lengths[at] as number) + (~(bits >> (at - start)) & 1);
    }
  }
  return lengths;
}

/** For each position of `before`, the position in `after` of a symbol that each has once. Else it is negative. */
function findLandmarks(before: Int32Array, after: Int32Array, symbolCount: number): Int32Array {
  const [ABSENT, REPEATED] = [-1, -2];
  const [inBefore, inAfter] = [before, after].map((symbols) => {
    const positions = new Int32Array(symbolCount).fill(ABSENT);
    symbols.forEach((symbol, at) => (positions[symbol] = positions[symbol] === ABSENT ? at : REPEATED));
    return positions;
  }) as [Int32Array, Int32Array];
  return before.map((symbol) => (inBefore[symbol] === REPEATED ? REPEATED : (inAfter[symbol] as number)));
}

/** A cut near the middle, at the landmark whose shift is the median, so that a moved line does not mislead. */
function likelyCut(
  { beforeStart, beforeEnd, afterStart, afterEnd }: Region,
  landmarks: Int32Array,
): [number, number] {
  const quarter = Math.ceil((beforeEnd - beforeStart) / 4);
  const cuts: [number, number][] = [];
  for (let at = beforeStart + quarter; at < beforeEnd - quarter; at++) {
    const partner = landmarks[at] as number;
    if (partner >= afterStart && partner < afterEnd) cuts.push([at, partner]);
  }
  cuts.sort((a, b) => a[1] - a[0] - (b[1] - b[0]));
  return cuts[cuts.length >> 1] ?? [(beforeStart + beforeEnd) >> 1, (afterStart + afterEnd) >> 1];
}
