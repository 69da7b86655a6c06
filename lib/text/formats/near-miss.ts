/** The choice that a mistyped or shortened word most likely stands for, if one is close. */
export function nearMiss(word: string, choices: readonly string[]): string | undefined {
  let best: string | undefined;
  let fewest = word.length > 4 ? 3 : 2;
  for (const choice of choices) {
    // Any letter is one slip away from any other.
    if (choice.length < 2 || Math.abs(choice.length - word.length) >= fewest) continue;
    const slips = editDistance(word, choice);
    if (slips < fewest) [best, fewest] = [choice, slips];
  }
  return best ?? (word.length > 2 ? choices.find((choice) => choice.startsWith(word)) : undefined);
}

/** Insertions, deletions, replacements and swaps of neighbours each count one. */
function editDistance(from: string, to: string): number {
  const rows: number[][] = [];
  const at = (i: number, j: number): number => rows[i]?.[j] ?? Infinity;
  for (let i = 0; i <= from.length; i++) {
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= to.length; j++) {
      const replaced = at(i - 1, j - 1) + (from[i - 1] === to[j - 1] ? 0 : 1);
      const swapped =
        from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1] ? at(i - 2, j - 2) + 1 : Infinity;
      row.push(Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, replaced, swapped));
    }
  }
  return at(from.length, to.length);
}
