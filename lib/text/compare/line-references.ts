import { physicalLines } from "@/lib/text/languages/natural/line-numbers";

// A Natural statement may name an earlier one by its line, as in UPDATE (0120). Renumbering rewrites these, so a
// merge must neither take that for a change, nor leave one pointing at whatever has that number afterwards.

const LITERAL_OR_REFERENCE = /'[^']*'?|"[^"]*"?|\((\d{4})(?=[)/,])/g;
const CAN_BE_NAMED =
  /^\s*(?:[\w#-]+\.\s+)?(?:READ|FIND|HISTOGRAM|GET|STORE|SELECT|SORT|FOR|REPEAT|PARSE|CALL|PROCESS|INPUT)(?![\w-])/i;

/** Gives the line at an index, with what `write` makes of each line that it names. Indexes count from 0. */
export type ReferenceRewriter = (at: number, write: (target: number) => string | undefined) => string;

/** `bodies` are the lines of `text` without their numbers. */
export function referenceRewriter(text: string, bodies: readonly string[]): ReferenceRewriter {
  const physical = physicalLines(text);
  return (at, write) =>
    (bodies[at] as string).replace(LITERAL_OR_REFERENCE, (whole, number?: string) => {
      const target = (physical.get(Number(number)) ?? 0) - 1;
      const isReference = target >= 0 && target < at && CAN_BE_NAMED.test(bodies[target] as string);
      return isReference ? `(${write(target) ?? number}` : whole;
    });
}

/** The lines, with each reference spelled as the statement that it names, and as which of its kind that is. */
export function withNamedStatements(bodies: readonly string[], rewrite: ReferenceRewriter): string[] {
  const seen = new Map<string, number>();
  const names = bodies.map((body) => {
    const statement = body.trim();
    return `${statement}\n${seen.set(statement, (seen.get(statement) ?? 0) + 1).get(statement)}`;
  });
  return bodies.map((_, at) => rewrite(at, (target) => names[target]));
}

/** The number by which each line of a text can be named, by its index. */
export function numbersOfLines(text: string): Map<number, string> {
  const numbers = Array.from(physicalLines(text)).filter(([number]) => number > 0 && number <= 9999);
  return new Map(numbers.map(([number, line]) => [line - 1, String(number).padStart(4, "0")]));
}
