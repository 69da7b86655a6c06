import { AREA_A, hasLeadingTab, RIGHT_MARGIN } from "../cobol/source-format";
import type { Dialect } from "./dialects";
import { afterLineNumber } from "../natural/tokenize";
import { refuse } from "./command";

const CARD = 80;
const BEFORE_CONTINUATION = 71;

/** A line in three parts. Only `code` may move: sequence numbers and continuation marks keep their columns. */
export interface Margined {
  left: string;
  code: string;
  right: string;
  /** How many characters of code fit. */
  room: number;
}

function marginsOf(dialect: Dialect, line: string): [start: number, end: number] {
  if (dialect === "natural") return [afterLineNumber(line, 0, line.length), Infinity];
  if (line.trimEnd().length > CARD) return [dialect === "cobol" ? AREA_A : 0, Infinity];
  if (dialect === "cobol" && !hasLeadingTab(line, 0, line.length)) return [AREA_A, RIGHT_MARGIN];
  if (dialect === "jcl" && line.startsWith("//")) return [2, BEFORE_CONTINUATION];
  if (dialect === "pli") return [line.startsWith(" ") ? 1 : 0, RIGHT_MARGIN];
  return [0, dialect === "assembler" ? BEFORE_CONTINUATION : Infinity];
}

export function splitMargins(dialect: Dialect, line: string): Margined {
  const [start, end] = marginsOf(dialect, line);
  return {
    left: line.slice(0, start),
    code: line.slice(start, end),
    right: line.slice(end),
    room: end - start,
  };
}

/** The line with other code. Code that would run into the right margin is refused, since a compiler would drop it. */
export function withCode({ left, right, room }: Margined, code: string, line: number): string {
  if (code.trimEnd().length > room)
    refuse(`Line ${line} would run past column ${left.length + room}, so nothing was changed.`);
  return right ? left + code.trimEnd().padEnd(room) + right : left + code.slice(0, room);
}
