import { Refusal } from "@/lib/text/refusal";
import { nearMiss } from "../near-miss";
import type { ObjectTypes } from "../object-types";

export interface Word {
  text: string;
  line: number;
  column: number;
}

export const LONGEST_CLAUSE = 2000;

/** A clause's words, where its first character stands at `line` and `column`. Commas count as blanks. */
export function wordsOf(text: string, line = 1, column = 1): Word[] {
  if (text.length > LONGEST_CLAUSE)
    throw new Refusal(
      "invalid",
      "too-large",
      `Line ${line}, column ${column}: a select clause has at most ${LONGEST_CLAUSE} characters. Use a workplan of the type LIST.`,
      "select",
    ).about({ line, column });
  return Array.from(text.matchAll(/"[^"]*"|[()]|[^\s,=()]+/g), (match) => ({
    text: match[0].toUpperCase(),
    line,
    column: column + match.index,
  }));
}

/** Walks through a select clause, and refuses with the place and what was expected. */
export class Words {
  private at = 0;

  constructor(
    private readonly words: readonly Word[],
    private readonly line: number,
    /** The types that it may name. */
    readonly types: ObjectTypes,
  ) {}

  get position(): number {
    return this.at;
  }

  /** "" at the end. */
  peek(ahead = 0): string {
    return this.words[this.at + ahead]?.text ?? "";
  }

  accept(word: string): boolean {
    if (this.peek() !== word) return false;
    this.at++;
    return true;
  }

  /** The next word without its quotes, if it has the form. */
  take(what: string, form = /^[^"()\p{Cc}\p{Cs}][^"\p{Cc}\p{Cs}]*$/u): string {
    const word = this.peek().replace(/^"(.*)"$/s, "$1");
    if (!form.test(word)) throw this.expected(what);
    this.at++;
    return word;
  }

  number(what: string, lowest: number, highest: number): number {
    const range = `${what} (${lowest} to ${highest})`;
    const number = Number(this.peek());
    if (number < lowest || number > highest) throw this.expected(range);
    return Number(this.take(range, /^\d+$/));
  }

  expected(what: string, keywords: readonly string[] = []): Refusal {
    if (this.peek() === "") return this.refusal(`expected ${what}, but the select clause ends.`);
    const meant = nearMiss(this.peek(), keywords);
    const found = JSON.stringify(this.peek().slice(0, 60));
    return this.refusal(`expected ${what}, but found ${found}.${meant ? ` Did you mean ${meant}?` : ""}`);
  }

  /** About the next word, or one that is `back` words before it. */
  refusal(message: string, back = 0): Refusal {
    const last = this.words.at(-1) ?? { text: "", line: this.line, column: 1 };
    const { line, column } = this.words[this.at - back] ?? {
      ...last,
      column: last.column + last.text.length,
    };
    return new Refusal(
      "invalid",
      "clause-syntax",
      `Line ${line}, column ${column}: ${message}`,
      "select",
    ).about({ line, column, cause: message });
  }
}
