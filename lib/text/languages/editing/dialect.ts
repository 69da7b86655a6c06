import { type Highlighter, Painter, type Stretch } from "./painter";

const CARD = 80;

/** The columns of a line, counted from 0, between which code may move. */
export type Margins = [start: number, end: number];

/** Patterns for what stands before and after a name where it is defined. */
export type Setting = [before: string, after: string];

/** How the editor shows and edits one form of a language. */
export interface Dialect {
  name: string;
  label: string;
  /** Whether a source is in this form. Without it, any is. */
  fits?(text: string): boolean;
  highlight: Highlighter;
  /** A ruler stands after each of these columns. */
  rulers: number[];
  /** Blanks to a level, if not 4. */
  indent?: number;
  /** Without it, all of a line is code. */
  margins?(line: string): Margins;
  /** What the second half of a split line does not take over from the left margin, if not just the digits. */
  notRepeated?: RegExp;
  /** The number by which a command may name this line, or "". */
  lineNumber?(line: string): string;
  definitions?: Setting[];
}

/** After a level number. */
export const levelled: Setting = [String.raw`^\s*\d{1,2}\s+`, ""];

/** A longer line was never a card, and has no right margin. */
export function fitsCard(line: string): boolean {
  return line.trimEnd().length <= CARD;
}

export function highlightLine(
  dialect: Dialect,
  line: string,
  carried: string,
): { stretches: Stretch[]; carried: string } {
  const painter = new Painter(line);
  const next = dialect.highlight(painter, carried);
  return { stretches: painter.finish(), carried: next };
}

/** Each line with blanks in place of its comments and sequence numbers. */
export function codeOnly(dialect: Dialect, lines: readonly string[]): string[] {
  let open = "";
  return lines.map((line) => {
    const { stretches, carried } = highlightLine(dialect, line, open);
    open = carried;
    const parts = stretches.map(({ start, style }, at) => {
      const text = line.slice(start, stretches[at + 1]?.start);
      return style === "comment" || style === "margin" ? " ".repeat(text.length) : text;
    });
    return parts.join("");
  });
}
