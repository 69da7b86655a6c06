import type { ListEntry } from "@/lib/text/formats/object-list";
import { Refusal } from "@/lib/text/refusal";
import type { DictionaryScreen } from "./predict/turn";

/** What a command did. */
export interface Outcome {
  event?: string;
  /** The event's state, or the outcome of any other command in a few words. */
  state: string;
  /** The lines that it printed, and those that it wrote for the work file. */
  output?: string[];
  workFile?: string[];
  /** What the preprocessor wrote. */
  secondWorkFile?: string[];
  /** For the Ctrl-K bar: the page to open, or the command to put in it. */
  screen?: DictionaryScreen;
  retype?: string;
  /** What the user should know, though the command succeeded. */
  notes?: string[];
}

/** What the commands of one deck leave for those after them. */
export interface DeckMemory {
  /** The path of work file 1, where it is input. */
  loadFile?: string;
  /** Its text, where a job has it in memory. */
  workText?: string;
  /** The lists that GENTYPE W has written, which GENTYPE R reads back. */
  written?: ListEntry[];
  /** For each name with @GEN, the events that it was last given to. */
  generated: Map<string, string[]>;
}

/** The event that a name stands for, in a command that takes only one. */
export function oneEvent({ generated }: DeckMemory, name: string): string {
  const [made = name, ...others] = generated.get(name) ?? [];
  if (others.length === 0) return made;
  throw new Refusal(
    "invalid",
    "ambiguous-event",
    `${name} stands for ${[made, ...others].join(", ")}, and this command takes one event. Name it.`,
  );
}
