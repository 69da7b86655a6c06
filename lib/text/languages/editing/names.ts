import { codeOnly, type Dialect } from "./dialects";
import type { Cursor } from "./command";

/** Natural and COBOL names hold # and -, so neither ends a name. */
export const NAME_CHARACTER = String.raw`[\p{L}\p{N}#$@_-]`;

/** A pattern for this very text. Unless `absolute`, it must not be part of a longer name. */
export function patternFor(value: string, absolute = false): string {
  const escaped = value.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
  if (absolute) return escaped;
  const before = new RegExp(`^${NAME_CHARACTER}`, "u").test(value) ? `(?<!${NAME_CHARACTER})` : "";
  const after = new RegExp(`${NAME_CHARACTER}$`, "u").test(value) ? `(?!${NAME_CHARACTER})` : "";
  return before + escaped + after;
}

/** What stands before and after a name where it is defined. */
type Setting = [before: string, after: string];

const levelled: Setting = [String.raw`^\s*\d{1,2}\s+`, ""];
const cobol: Setting[] = [
  levelled,
  [String.raw`^\s*(?:FD|SD|PROGRAM-ID\.)\s+`, ""],
  [String.raw`^\s*`, String.raw`\s+SECTION\b`],
  // An operand that ends a sentence may stand alone too, but further right than a paragraph's name.
  [String.raw`^\s{0,10}`, String.raw`\s*\.`],
];
const settings: Record<Dialect, Setting[]> = {
  natural: [
    levelled,
    [String.raw`\bDEFINE\s+(?:(?:SUBROUTINE|FUNCTION|CLASS|WINDOW)\s+)?`, ""],
    [String.raw`^\s*`, String.raw`\.(?:\s|$)`],
  ],
  cobol,
  "cobol-free": cobol,
  jcl: [
    [String.raw`^\s{2}`, String.raw`\s`],
    [String.raw`\s(?:SET|PROC)\s+(?:\S*,)?`, "="],
  ],
  pli: [["", String.raw`\s*:`], [String.raw`\b(?:DCL|DECLARE)\s+(?:\d+\s+)?`, ""], levelled],
  assembler: [["^", ""]],
  text: [[String.raw`^.\s\d\s\w\w\s`, ""]],
};

/** Where a text itself defines a variable, paragraph, routine or label. */
export function findDefinition(dialect: Dialect, lines: readonly string[], name: string): Cursor | undefined {
  const patterns = settings[dialect].map(
    ([before, after]) => new RegExp(`(${before})${patternFor(name)}${after}`, "iu"),
  );
  for (const [at, code] of codeOnly(dialect, lines).entries()) {
    for (const pattern of patterns) {
      const match = pattern.exec(code);
      if (match) return { line: at + 1, column: match.index + (match[1] ?? "").length + 1 };
    }
  }
  return undefined;
}

/** A target may stand some lines after its statement's keyword. */
const LINES_AHEAD = 8;

/** The first place of a name from `line` on. */
export function findName(lines: readonly string[], line: number, name: string): Cursor | undefined {
  const pattern = new RegExp(patternFor(name), "iu");
  for (const [ahead, text] of lines.slice(line - 1, line + LINES_AHEAD).entries()) {
    const at = text.search(pattern);
    if (at >= 0) return { line: line + ahead, column: at + 1 };
  }
  return undefined;
}
