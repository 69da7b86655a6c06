import { installedTypes } from "@/lib/platform/vocabulary/installed-types";
import { type ListEntry, MOST_LIST_ENTRIES, parseListEntry } from "@/lib/text/formats/object-list";
import { Refusal } from "@/lib/text/refusal";
import { type DeckReader, type Place, refusalAt, type Statement } from "./deck-statements";

const COMMAND_IN_LIST = /^\s*(?:FIN\s*$|[A-Z]+\s*[,\s]\s*EVENT\s*[,\s])/i;

/** The data that follows one command in its deck. It reads on past a bad line, so that a check finds them all. */
export class InStream {
  readonly faults: Refusal[] = [];
  private isRead = false;

  constructor(readonly deck: DeckReader) {}

  list(askedAt: Place): ListEntry[] {
    this.isRead = true;
    const list: ListEntry[] = [];
    for (;;) {
      const next = this.deck.readDataLine();
      if (!next || COMMAND_IN_LIST.test(next.text)) {
        if (next) this.deck.returnTo(next.line);
        const where = next ? `before line ${next.line}` : "after its last entry";
        throw refusalAt(askedAt, `the object list is not closed. Put a line with only "." ${where}.`);
      }
      if (next.text.trim() === ".") return list;
      if (next.text.trim() === "*") {
        const doubt =
          "a lone * could be a comment or every object. Write *,* for every object, or remove it.";
        this.faults.push(refusalAt({ line: next.line, column: next.text.length }, doubt));
      } else if (list.length === MOST_LIST_ENTRIES) {
        const limit = `an object list has at most ${MOST_LIST_ENTRIES} entries. Use ranges such as ORD*.`;
        this.deck.readText();
        throw refusalAt({ line: next.line, column: 1 }, limit);
      } else this.noting(() => list.push(parseListEntry(next.text, next.line, installedTypes())));
    }
  }

  text(askedAt: Place): string {
    this.isRead = true;
    const text = this.deck.readText();
    if (text !== undefined) return text;
    throw refusalAt(askedAt, `the text is not closed. Put a line with only "." after it.`);
  }

  /** The data of a command that could not be read must not be taken for commands. */
  passOver({ text, end }: Statement): void {
    if (this.isRead) return;
    if (/[,\s]GEN\w*[,\s:=]+I(?:[,\s]|$)/i.test(text)) this.noting(() => this.list(end));
    else if (/^\S+?[,\s]+[JW].*[,\s]TEXT(?:[,\s]|$)/i.test(text)) this.noting(() => this.text(end));
  }

  noting(read: () => unknown): void {
    try {
      read();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.faults.push(error);
    }
  }
}
