import { refuse } from "./command";
import type { Dialect } from "./dialect";

/** A line in three parts. Only `code` may move: sequence numbers and continuation marks keep their columns. */
export interface Margined {
  left: string;
  code: string;
  right: string;
  /** How many characters of code fit. */
  room: number;
}

export function splitMargins(dialect: Dialect, line: string): Margined {
  const [start, end] = dialect.margins?.(line) ?? [0, Infinity];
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
