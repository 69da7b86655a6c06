import { counted } from "@/lib/text/formats/counted";
import { type Command, type Context, type Cursor, type Effect, type Memory, refuse } from "./command";
import { splitMargins, withCode } from "./margins";
import { patternFor } from "./names";

function patternOf({ memory }: Context, value: string): RegExp {
  return new RegExp(patternFor(value, memory.absolute), "giu");
}

function notFound({ memory }: Context, value: string): never {
  return refuse(
    `${value} was not found${memory.absolute ? "" : " on its own. SET ABS ON also finds it inside a name"}.`,
  );
}

function occurrences(context: Context, value: string): Cursor[] {
  const pattern = patternOf(context, value);
  return context.rows.flatMap(({ text }, at) => {
    const { left, code } = splitMargins(context.dialect, text);
    return Array.from(code.matchAll(pattern), ({ index }) => ({
      line: at + 1,
      column: left.length + index + 1,
    }));
  });
}

/** Without `from`, the first in the text. */
function scan(context: Context, memory: Memory, from?: Cursor): Effect {
  const value = memory.scanValue ?? refuse("Nothing has been scanned for yet. Enter SCAN and a value.");
  const all = occurrences(context, value);
  if (all.length === 0) notFound(context, value);
  const past = ({ line, column }: Cursor): number => (from ? line - from.line || column - from.column : 1);
  // After a deletion, the next occurrence may have moved up to the cursor.
  const at = memory.backwards
    ? all.findLastIndex((each) => past(each) < 0)
    : all.findIndex((each) => past(each) > 0 || (memory.deletesFound && past(each) === 0));
  const cursor = all[at];
  const linesOf = (some: Cursor[]): number[] => [...new Set(some.map(({ line }) => line))];
  if (!cursor)
    return {
      memory,
      found: linesOf(all),
      message: `There is no ${value} ${memory.backwards ? "above" : "below"} the cursor.`,
    };
  const shown = { memory, cursor, top: cursor.line };
  if (!memory.deletesFound)
    return { ...shown, found: linesOf(all), message: `${value}: ${at + 1} of ${all.length}.` };

  const rows = context.rows.map((row) => {
    if (row.was !== cursor.line) return row;
    const parts = splitMargins(context.dialect, row.text);
    const start = cursor.column - 1 - parts.left.length;
    return {
      ...row,
      text: withCode(parts, parts.code.slice(0, start) + parts.code.slice(start + value.length), cursor.line),
    };
  });
  const found = linesOf(all.filter((each) => each !== cursor));
  return {
    ...shown,
    rows,
    found,
    message: `Deleted ${value} in line ${cursor.line}, since NUL is on. ${all.length - 1} left.`,
  };
}

function scanFor(context: Context, given = ""): Effect {
  const scanValue = /^([^\p{L}\p{N}\s#$@_&+-])(.+)\1$/u.exec(given)?.[2] ?? given;
  return scan(context, { ...context.memory, scanValue, backwards: false });
}

function scanAgain(context: Context, direction: string | undefined): Effect {
  const backwards = direction ? direction === "-" : context.memory.backwards;
  return scan(context, { ...context.memory, backwards }, context.cursor);
}

function change(context: Context, delimiter = "", rest = ""): Effect {
  const [value, replacement, ...more] = rest.split(delimiter);
  if (!value || replacement === undefined || more.join("") !== "")
    refuse("Write it as CHANGE /old/new/, with a delimiter that is in neither value.");
  const all = occurrences(context, value);
  const found = new Set(all.map(({ line }) => line));
  if (found.size === 0) notFound(context, value);
  const pattern = patternOf(context, value);
  const rows = context.rows.map((row, at) => {
    if (!found.has(at + 1)) return row;
    const parts = splitMargins(context.dialect, row.text);
    return {
      ...row,
      text: withCode(
        parts,
        parts.code.replace(pattern, () => replacement),
        at + 1,
      ),
    };
  });
  return {
    rows,
    cursor: all[0],
    found: [...found],
    message: `Changed ${counted(all.length, "occurrence")} in ${counted(found.size, "line")}.`,
  };
}

function set({ memory }: Context, name = "", given = "ON"): Effect {
  const option = name.toUpperCase() === "ABS" ? "absolute" : "deletesFound";
  return {
    memory: { ...memory, [option]: given.toUpperCase() === "ON" },
    message: `${name.toUpperCase()} is ${given.toLowerCase()}.`,
  };
}

export const scanCommands: Command[] = [
  [/^SC(?:AN)?$/i, () => ({ request: "find" })],
  [/^SC(?:AN)?\s*(?:=|=?([=+-]))$/i, scanAgain],
  [/^SC(?:AN)?(?:\s+|(?=['"`/]))(.+)$/i, scanFor],
  [/^CH(?:ANGE)?\s*([^\p{L}\p{N}\s#$@_&+-])(.*)$/iu, change],
  [/^SET\s+(ABS|NUL)(?:\s+(ON|OFF))?$/i, set],
] satisfies Command[];
