import { nearMiss } from "@/lib/text/formats/near-miss";
import { Refusal } from "@/lib/text/refusal";
import {
  type Command,
  type Context,
  type EditorState,
  type Effect,
  type Marks,
  type Memory,
  refuse,
  type Row,
} from "./command";
import { editCommands } from "./edit-commands";
import { lineCommands } from "./line-commands";
import { positioning } from "./positioning";
import { scanCommands } from "./scan-commands";

/** Offsets into the text as it was. */
export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

export interface Outcome extends Omit<Effect, "rows"> {
  /** All that the command changes, as one edit, so that one undo takes it back. */
  edit?: TextEdit;
  marks: Marks;
  memory: Memory;
  refused?: true;
}

const meaningless =
  (why: string) =>
  (_: Context, name = ""): Effect =>
    refuse(`${name.toUpperCase()} has no meaning here: ${why}.`);

const commands: Command[] = [
  ...positioning,
  ...editCommands,
  ...scanCommands,
  ...lineCommands,
  [/^SAVE$/i, () => ({ request: "save" })],
  [
    /^(STOW|CAT|CATALOG|CHECK|RUN|STRUCT)\b/i,
    meaningless("Paceline has no Natural compiler. Save the file, and promote it with an event"),
  ],
  [/^(PROFILE|SPLIT|RENUMBER|SET (?:ON|OFF) TRACK)\b/i, meaningless("it belongs to Natural's own screens")],
];

const usages = new Map([
  ["ADD", "ADD or ADD(3)"],
  ["CHANGE", "CHANGE /old/new/"],
  ["SCAN", "SCAN value, or SCAN = for the next"],
  ["SET", "SET ABS or SET NUL, with ON or OFF"],
  ["SHIFT", "SHIFT +2, SHIFT -2, SHIFT ++ or SHIFT --"],
  ...["CLEAR", "POINT", "RESET", "SAVE"].map((name) => [name, `${name}, with nothing after it`] as const),
]);

function effectOf(context: Context, command: string): Effect {
  for (const [pattern, run] of commands) {
    const match = pattern.exec(command);
    if (match) return run(context, ...match.slice(1));
  }
  const word = /^[A-Z]*/.exec(command.toUpperCase())?.[0] ?? "";
  const usage = usages.get(nearMiss(word, [...usages.keys()]) ?? "");
  return refuse(
    `${command.slice(0, 40)} is no editor command. ${usage ? `Write ${usage}.` : "They are listed under Commands and keys."}`,
  );
}

/** The whole lines between what two texts have in common at their start and at their end. */
export function editBetween(before: string, after: string): TextEdit | undefined {
  if (before === after) return undefined;
  let head = 0;
  while (before[head] === after[head]) head++;
  const start = head === 0 ? 0 : before.lastIndexOf("\n", head - 1) + 1;
  let tail = 0;
  while (tail < Math.min(before.length, after.length) - start && before.at(-1 - tail) === after.at(-1 - tail))
    tail++;
  const lineEnd = before.indexOf("\n", before.length - tail);
  const end = lineEnd < 0 ? before.length : lineEnd;
  return { start, end, text: after.slice(start, after.length - (before.length - end)) };
}

/** A mark goes where its line goes, and is lost with it. */
function follow(marks: Marks, rows: readonly Row[]): Marks {
  const moved = Object.entries(marks).map(([name, line]) => [
    name,
    rows.findIndex(({ was }) => was === line) + 1,
  ]);
  return Object.fromEntries(moved.filter(([, line]) => line));
}

/** Turns a command of Natural's program editor into what the editor must do. It changes nothing itself. */
export function runCommand(state: EditorState, typed: string): Outcome {
  const { text, marks } = state;
  const given = typed.trim();
  const command = given === "*=" || given === "*" ? state.memory.last : given;
  if (!command)
    return { marks, memory: state.memory, refused: true, message: "No command has been entered yet." };
  if (given === "*") return { marks, memory: state.memory, recall: command };

  const before = text
    .replace(/\n$/, "")
    .split("\n")
    .map((line, at) => ({ text: line, was: at + 1 }));
  try {
    const { rows, ...effect } = effectOf(
      { ...state, rows: before, line: Math.min(state.cursor.line, before.length) },
      command,
    );
    const outcome = { marks, ...effect, memory: { ...(effect.memory ?? state.memory), last: command } };
    if (!rows) return outcome;
    const finalEnd = rows.length > 0 && text.endsWith("\n") ? "\n" : "";
    return {
      ...outcome,
      marks: follow(marks, rows),
      edit: editBetween(text, rows.map((row) => row.text).join("\n") + finalEnd),
    };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { marks, memory: { ...state.memory, last: command }, refused: true, message: error.message };
  }
}
