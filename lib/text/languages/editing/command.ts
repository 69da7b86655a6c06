import { Refusal } from "@/lib/text/refusal";
import type { Dialect } from "./dialect";

/** Lines and columns count from 1. */
export interface Cursor {
  line: number;
  column: number;
}

export type MarkName = "X" | "Y" | "N";
export type Marks = Partial<Record<MarkName, number>>;

/** What one command leaves for the next. */
export interface Memory {
  last?: string;
  scanValue?: string;
  backwards?: boolean;
  /** SET ABS: a value may be part of a longer name. */
  absolute?: boolean;
  /** SET NUL: a scan deletes what it finds. */
  deletesFound?: boolean;
}

export interface EditorState {
  /** With "\n" line ends. */
  text: string;
  dialect: Dialect;
  cursor: Cursor;
  /** The first line in view, and how many fit. */
  top: number;
  pageLines: number;
  marks: Marks;
  /** The cursor's line as it was when the cursor came to it. */
  lineAsEntered: string;
  memory: Memory;
}

/** A line of the text. `was` is its number before the command, by which marks follow it. */
export interface Row {
  text: string;
  was?: number;
}

export interface Context extends EditorState {
  rows: Row[];
  /** The cursor's line, or the last if the cursor is below that. */
  line: number;
}

/** What a command wants done. What it leaves out stays as it is. */
export interface Effect {
  rows?: Row[];
  marks?: Marks;
  cursor?: Cursor;
  top?: number;
  memory?: Memory;
  /** The lines to flag with an S. */
  found?: number[];
  message?: string;
  /** Text for the command line. */
  recall?: string;
  request?: "find" | "save";
}

/** A pattern for the whole command, and what to do with its groups. */
export type Command = readonly [RegExp, (context: Context, ...groups: (string | undefined)[]) => Effect];

export function refuse(message: string): never {
  throw new Refusal("invalid", "bad-editor-command", message);
}

export function markedLine({ marks, rows }: Context, name: MarkName): number {
  const line = marks[name] ?? refuse(`No line is marked ${name}. Put the cursor on one, and enter .${name}.`);
  return Math.min(line, rows.length);
}

/** The first and last line of "X", "Y" or "X-Y". */
export function markedBlock(context: Context, which = "X-Y"): [first: number, last: number] {
  const lines = which
    .toUpperCase()
    .split("-")
    .map((name) => markedLine(context, name as MarkName));
  return [Math.min(...lines), Math.max(...lines)];
}

export function countOf(given: string | undefined, usual: number, most = 9999): number {
  const count = Number(given ?? usual);
  return count >= 1 && count <= most ? count : refuse(`Give a number from 1 to ${most}.`);
}

export function emptyRows(count: number): Row[] {
  return Array.from({ length: count }, () => ({ text: "" }));
}

export function inserted(rows: readonly Row[], after: number, added: readonly Row[]): Row[] {
  return [...rows.slice(0, after), ...added, ...rows.slice(after)];
}

export function without(rows: readonly Row[], first: number, last: number): Row[] {
  return [...rows.slice(0, first - 1), ...rows.slice(last)];
}

export function startOf(line: number): Cursor {
  return { line, column: 1 };
}
