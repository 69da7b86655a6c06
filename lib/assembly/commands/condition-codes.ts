import { Refusal, type RefusalData } from "@/lib/text/refusal";

/** What a deck ends with, for a job's COND. 48 is PAC's, and its manuals give no other. */
export const conditionCodes = { done: 0, refused: 12, unreadable: 16, compileFailed: 48 } as const;

/** How a deck stops. The commands before `line` stand. */
export class DeckStopped extends Refusal {
  constructor(
    { kind, code, message, facts }: RefusalData,
    readonly conditionCode: number,
    readonly line: number,
    readonly notRun: { line: number; command: string }[] = [],
  ) {
    super(kind, code, message);
    this.about(facts);
  }
}

/** Which commands stand and which did not run, given the lines of those that ran. */
export function describeStop(
  { line, notRun, conditionCode }: DeckStopped,
  ran: readonly { line: number }[],
): string {
  const lines = (all: readonly { line: number }[]): string =>
    all.length === 1 ? `line ${all[0]?.line}` : `lines ${all[0]?.line} to ${all.at(-1)?.line}`;
  return [
    `The deck stopped there. ${ran.length > 0 ? `The commands before it stand. They are on ${lines(ran)}.` : "Nothing else was run."}`,
    ...(notRun.length > 0
      ? [`Not run: ${lines(notRun)}. To go on, mend line ${line} and run the deck from there.`]
      : []),
    `Condition code ${conditionCode}.`,
  ].join("\n");
}
