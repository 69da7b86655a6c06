export interface Message {
  /** Four digits. */
  number: string;
  text: string;
  longText: string[];
}

/** The messages of a Natural message file. The three lines before them give a prefix and the range of numbers. */
export function readMessages(text: string): Message[] {
  const messages: Message[] = [];
  for (const line of text.split("\n")) {
    const [, number, short = ""] = /^(\d{4})E(?: (.*))?$/s.exec(line.trimEnd()) ?? [];
    if (number) messages.push({ number, text: short, longText: [] });
    else if (line.startsWith("#")) messages.at(-1)?.longText.push(line.slice(1).trimEnd());
  }
  return messages;
}

/** The name of the message file for one of Natural's languages, from 1 to 60. */
export function messageFileName(language: number): string {
  return `N${String(language).padStart(2, "0")}APMSL`;
}
