import { afterLineNumber } from "./tokenize";

const HEADER_END = "<Natural Source Header";
const USUAL_INCREMENT = 10;

/** The physical line of each number by which `UPDATE (0120)` may refer to a statement. */
export function physicalLines(text: string): Map<number, number> {
  const lines = text.split("\n");
  // A source that is kept without numbers counts them from the end of its header.
  const header = lines.findIndex((line) => line.includes(HEADER_END)) + 1;
  const increment = Number(/:LineIncrement +(\d+)/.exec(text)?.[1] ?? USUAL_INCREMENT);
  const physical = new Map<number, number>();
  lines.forEach((line, index) => {
    const written = line.slice(0, afterLineNumber(line, 0, line.length));
    const number = written ? Number(written) : (index + 1 - header) * increment;
    if (written || !physical.has(number)) physical.set(number, index + 1);
  });
  return physical;
}
