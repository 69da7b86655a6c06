import type { Caller } from "@/lib/assembly/operations/registry";
import { DeckParser, lineOf, type Reading } from "./parse-deck";

export interface OpenDeck {
  parser: DeckParser;
  next(): Promise<Reading | undefined>;
}

/** A deck whose commands pass exit 34. While that is off, it is asked about once and costs nothing more. */
export async function openDeck(call: Caller, text: string, hasScreens = false): Promise<OpenDeck> {
  const parser = new DeckParser(text, hasScreens);
  const { on } = await call("command.offer", {});
  const rewrite = async (command: string): Promise<string> =>
    (await call("command.offer", { command })).command;
  return { parser, next: async () => (on ? parser.nextRewritten(rewrite) : parser.next()) };
}

export interface DeckCheck {
  commands: { line: number; command: string }[];
  errors: { line: number; message: string }[];
}

/** Reads the whole deck and runs none of it. */
export async function checkDeck(call: Caller, text: string): Promise<DeckCheck> {
  const deck = await openDeck(call, text);
  const check: DeckCheck = { commands: [], errors: [] };
  for (let reading = await deck.next(); reading; reading = await deck.next()) {
    if (reading.command) check.commands.push({ line: reading.line, command: reading.text });
    for (const fault of reading.faults)
      check.errors.push({ line: lineOf(fault) || reading.line, message: fault.message });
  }
  return check;
}

/** Whether the deck reads work file 1 before it writes it. Such a file must not be opened for output. */
export function readsWorkFile(text: string): boolean {
  const parser = new DeckParser(text);
  let written = false;
  for (let reading = parser.next(); reading; reading = parser.next()) {
    if (reading.ofPredict) {
      const asked = reading.command?.verb === "predict" ? reading.command.asked : undefined;
      const reads = asked?.does === "preprocess" || (asked && "objects" in asked && !asked.objects);
      // A command with a slip in it, or one from the workplan, may be one that reads.
      if (reads || reading.faults[0] || asked?.does === "next") return true;
      continue;
    }
    // By its words, since a command with a slip in it must not cost the user the file either.
    if (
      /(?:^|[\s,])MIG\w*(?:[\s,;]|$)/i.test(reading.text) &&
      (reading.command?.verb ?? "migload") === "migload"
    )
      return true;
    if (!written && /[\s,]GEN\w*[\s,:=]+R(?:[\s,]|$)/i.test(reading.text)) return true;
    written ||= reading.command?.verb === "write-list";
  }
  return false;
}
