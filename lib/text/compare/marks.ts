/** PAC's signs. Each arrow opens towards the side that has the thing. */
export const marks = ["=", "!", ">", "<"] as const;
export type Mark = (typeof marks)[number];

export const markLabels: Record<Mark, string> = {
  "=": "equal",
  "!": "different",
  ">": "only in the first",
  "<": "only in the second",
};

export function markOf(inFirst: boolean, inSecond: boolean, equal: boolean): Mark {
  return !inSecond ? ">" : !inFirst ? "<" : equal ? "=" : "!";
}

/** "3 equal, 1 different, 0 only in the first, 2 only in the second". */
export function describeCounts(counts: Record<Mark, number>): string {
  return marks.map((mark) => `${counts[mark]} ${markLabels[mark]}`).join(", ");
}
