/** How a command spells one field of its operation's input. A text is short for `{ usage }`. */
export interface Spelling {
  /** As the help shows it: `<app>`, `[names...]`, `--app <name>`. */
  usage?: string;
  /** In place of the field's description, where the flag means something else. */
  help?: string;
  /** In place of the field's own. With false, the operation refuses a wrong value, and not the parser. */
  choices?: readonly string[] | false;
  /** A switch that has a `--no-` form too. */
  negatable?: true;
  /** The flag of a list may be repeated, unless this is false. */
  repeats?: false;
  /** Makes the field's value from what was typed. It is asked only if the argument or flag is given. */
  read?(text: string): unknown;
}

/**
 * A command that calls its operation once and prints the answer. The command line makes a flag of each field that is
 * not an argument or preset, apart from `offset`, `limit` and `revision`, and takes the help from the descriptions.
 */
export interface OperationCommand<Input = Record<string, unknown>, Output = unknown> {
  /** What follows `paceline`, such as "event copy". */
  words: string;
  /** In place of the operation's, where the command does only part of what that can. */
  summary?: string;
  /** The positional arguments, in order. */
  arguments?: { [Field in keyof Input]?: string | (Spelling & { usage: string }) };
  /** The flags that are not spelled as their field is. With false, a field has no flag, or the command has none. */
  flags?: false | { [Field in keyof Input]?: string | Spelling | false };
  /** Values that the command gives, unless one of its arguments or `flags` does. */
  preset?: Partial<Input>;
  examples?: readonly string[];
  /** It is refused with `--server`. */
  local?: true;
  /** Lines for standard error, before the answer. */
  notes?(output: Output, input: Input): readonly string[];
  /** What `--json` prints, if not the whole answer. */
  json?(output: Output): unknown;
  /** The answer, for people. */
  print(output: Output, input: Input): string;
}

export type Commands<Input = Record<string, unknown>, Output = unknown> =
  OperationCommand<Input, Output> | OperationCommand<Input, Output>[];
