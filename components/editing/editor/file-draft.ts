import { editBetween, type TextEdit } from "@/lib/text/languages/editing/run-command";

/** The state of a file that a text was made from. */
export interface Base {
  hash: string;
  /** Null where a draft does not say. A merge with the file is then two-way. */
  text: string | null;
  /** Set from a merge with conflicts until it is saved: the lines that looked like conflict marks before it. */
  ownMarks?: string;
}

/** As the browser's storage has it. The base's text is kept as an edit, since room there is short. */
export interface Draft extends Omit<Base, "text"> {
  text: string;
  toBase?: TextEdit;
}

export function toDraft(text: string, base: Base): Draft {
  if (base.text === null) return { ...base, text };
  return { ...base, text, toBase: editBetween(text, base.text) ?? { start: 0, end: 0, text: "" } };
}

export function fromDraft(
  { text, toBase, ...base }: Draft,
  file: { hash: string; text: string },
): { text: string; base: Base } {
  const edited = toBase && text.slice(0, toBase.start) + toBase.text + text.slice(toBase.end);
  return { text, base: { ...base, text: edited ?? (base.hash === file.hash ? file.text : null) } };
}
