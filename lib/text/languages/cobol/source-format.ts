import { endOfLine, skipBlanks, TAB } from "../tokens/characters";

/** Columns, counted from 0. */
export const INDICATOR = 6;
export const AREA_A = 7;
export const AREA_B = 11;
export const RIGHT_MARGIN = 72;

const SAMPLE_LINES = 40;
const indicators = " */-Dd$";
const compilerCard = /^(?:\d{6})?\s*(?:CBL|PROCESS)\s/i;
const wordInSequenceArea = /^ {0,2}(?:COPY|CALL|EXEC|MOVE) /i;

/** The options for the compiler may start in any column. */
export function isCompilerCard(text: string, start: number): boolean {
  return compilerCard.test(text.slice(start, Math.min(start + 20, endOfLine(text, start))));
}

/** Whether a tab stands in for the sequence area, as some editors write it. */
export function hasLeadingTab(text: string, start: number, end: number): boolean {
  const limit = Math.min(start + AREA_A, end);
  for (let position = start; position < limit; position++) if (text.charCodeAt(position) === TAB) return true;
  return false;
}

/** A source without a directive is in free format if a fair share of its first lines cannot be in fixed format. */
export function looksFree(text: string): boolean {
  let lines = 0;
  let misfits = 0;
  for (let start = 0, end: number; start < text.length && lines < SAMPLE_LINES; start = end + 1) {
    end = endOfLine(text, start);
    const first = skipBlanks(text, start, end);
    if (first === end || text.startsWith("*>", first)) continue;
    lines++;
    if (first >= start + AREA_A || end <= start + INDICATOR || hasLeadingTab(text, start, end)) continue;
    const head = text.slice(start, start + 16);
    const fits =
      indicators.includes(head.charAt(INDICATOR)) &&
      !(head[INDICATOR] !== "*" && wordInSequenceArea.test(head));
    if (!fits && !isCompilerCard(text, start)) misfits++;
  }
  return misfits * 10 > lines;
}

/** What a `>>SOURCE FORMAT` or `$SET SOURCEFORMAT` directive asks for, if it is one. */
export function asksForFree(directive: string): boolean | undefined {
  const format = /SOURCE[\s"'(]*(?:FORMAT[\s"'(]*)?(?:IS\s+)?(FREE|FIXED)/i.exec(directive.slice(0, 80))?.[1];
  return format === undefined ? undefined : format.toUpperCase() === "FREE";
}
