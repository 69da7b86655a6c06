import type { EntryType } from "@/lib/text/definitions/entry";
import { meantBy } from "@/lib/text/formats/direct-commands";
import { entityNameFault, normalizeName } from "@/lib/text/formats/names";
import { nearMiss } from "@/lib/text/formats/near-miss";
import { type Word, wordsOf } from "@/lib/text/formats/select/words";
import type { Refusal } from "@/lib/text/refusal";
import { type Place, refusalAt, type Statement, type Token } from "./deck-statements";

/** Reads what follows a keyword, and gives the settings that it stands for. */
export type Clause<Settings> = (cursor: TokenCursor) => Settings;

export type Named =
  "application" | "status" | "event" | "job" | "keyword" | "request" | "object" | "workplan";

/** What the grammar asked for once the command had ended, and so what could be typed next. */
export interface Wanted {
  keywords: Set<string>;
  names: Set<Named>;
  entries: Set<EntryType>;
}

const LONGEST_SHOWN = 60;

/** Walks through one command. Whatever it cannot read, it refuses with the place and what was expected. */
export class TokenCursor {
  private readonly tokens: Token[];
  private at = 0;
  readonly wanted: Wanted = { keywords: new Set(), names: new Set(), entries: new Set() };

  constructor(private readonly statement: Statement) {
    this.tokens = [...statement.tokens];
  }

  get place(): Place {
    return this.tokens[this.at] ?? this.statement.end;
  }

  get remaining(): number {
    return this.tokens.length - this.at;
  }

  /** The next token in upper case, or "" at the end. */
  peek(): string {
    return this.tokens[this.at]?.text.toUpperCase() ?? "";
  }

  /** The tokens from here to the first of some keywords, in upper case. */
  wordsBefore(keywords: readonly string[]): string[] {
    const words = this.tokens.slice(this.at).map(({ text }) => text.toUpperCase());
    const stop = words.findIndex((word) => keywords.includes(firstWordOf(word)));
    return stop < 0 ? words : words.slice(0, stop);
  }

  /** Takes a keyword if it is next. Between commas it may share its field with its value: `FOR ORDERS`. */
  accept(keyword: string): boolean {
    const token = this.tokens[this.at];
    if (!token) this.wanted.keywords.add(keyword);
    if (!token || this.firstWord() !== keyword) return false;
    const rest = token.text.slice(keyword.length).replace(/^[\s:=]+/, "");
    if (rest === "") this.at++;
    else {
      const column = token.column + token.text.length - rest.length;
      this.tokens[this.at] = { text: rest, line: token.line, column };
    }
    return true;
  }

  /** Takes one of some keywords if it is next, in full or abbreviated. */
  acceptOne<Keyword extends string>(keywords: readonly Keyword[]): Keyword | undefined {
    if (this.remaining === 0) for (const keyword of keywords) this.wanted.keywords.add(keyword);
    const word = this.firstWord();
    const [keyword, ...others] = meantBy(word, keywords);
    if (keyword && others.length > 0)
      throw refusalAt(this.place, `${word} could be ${either([keyword, ...others])}. Write more of it.`);
    return keyword && this.accept(word) ? keyword : undefined;
  }

  /** Takes one of a table's keywords. */
  choose<Value>(what: string, table: Readonly<Record<string, Value>>): Value {
    const keywords = Object.keys(table);
    const keyword = this.acceptOne(keywords);
    if (keyword === undefined) throw this.expected(`${what} (${either(keywords)})`, keywords);
    return table[keyword] as Value;
  }

  /** Reads clauses in any order up to the end of the command. No setting may be given twice. */
  clauses<Settings extends object>(
    table: Readonly<Record<string, Clause<Partial<Settings>>>>,
  ): Partial<Settings> {
    const settings: Partial<Settings> = {};
    const givenBy = new Map<string, string>();
    while (this.remaining > 0) {
      const [place, [keyword = ""]] = [this.place, meantBy(this.firstWord(), Object.keys(table))];
      const added = this.choose("an option", table)(this);
      for (const setting of Object.keys(added)) {
        const earlier = givenBy.get(setting);
        if (earlier === keyword) throw refusalAt(place, `${keyword} is given twice. Keep one.`);
        if (earlier) throw refusalAt(place, `${keyword} cannot be given with ${earlier}. Keep one.`);
        givenBy.set(setting, keyword);
      }
      Object.assign(settings, added);
    }
    const given = new Set(givenBy.values());
    this.acceptOne(Object.keys(table).filter((keyword) => !given.has(keyword)));
    return settings;
  }

  name(what: string, of?: Named): string {
    this.wants(of);
    if (this.remaining === 0) throw this.expected(what);
    const name = normalizeName(unquoted(this.peek()));
    const fault = entityNameFault(name);
    if (fault) throw refusalAt(this.place, `${this.shown()} cannot be ${what}: ${fault}.`);
    this.at++;
    return name;
  }

  /** Refuses a command that ends where it must name an existing entity, and says how to find the name. */
  requireName(of: Named): void {
    if (this.remaining > 0) return;
    this.wants(of);
    throw refusalAt(
      this.place,
      `expected the name of the ${of}, but the command ends. Add the name, or list the names with SELECT ${of.toUpperCase()}.`,
    );
  }

  /** A name, or a range such as ORD*. */
  range(what: string, of: Named): string {
    this.wants(of);
    return normalizeName(this.text(what));
  }

  /** Notes that such a name could follow, if the command ends here. */
  wants(named: Named | undefined): void {
    if (named && this.remaining === 0) this.wanted.names.add(named);
  }

  /** The next token in its own case, without its quotes. */
  text(what: string): string {
    const token = this.tokens[this.at];
    if (!token) throw this.expected(what);
    if (/^["']/.test(token.text) && unquoted(token.text) === token.text)
      throw refusalAt(token, "this quote is not closed. End the text with the same mark, on the same line.");
    this.at++;
    return unquoted(token.text);
  }

  /** The rest of the command, as the words of a select clause. */
  rest(): Word[] {
    return this.tokens.splice(this.at).flatMap(({ text, line, column }) => wordsOf(text, line, column));
  }

  /** The next token as it is, in upper case. */
  word(what: string): string {
    if (this.remaining === 0) throw this.expected(what);
    const word = this.peek();
    this.at++;
    return word;
  }

  number(what: string, lowest: number, highest: number): number {
    const number = /^\d{1,9}$/.test(this.peek()) ? Number(this.peek()) : NaN;
    if (!(number >= lowest && number <= highest)) throw this.expected(`${what} (${lowest} to ${highest})`);
    this.at++;
    return number;
  }

  /** Ends the command at a period that closes a token. Answers whether anything stood after it. */
  endAtPeriod(): boolean {
    const at = this.tokens.findIndex(({ text }) => /\.(?:\s|$)/.test(text));
    const token = this.tokens[at];
    if (!token) return false;
    const [text = "", ...rest] = token.text.split(/\s*\.(?:\s+|$)/);
    const dropped = this.tokens.splice(at, Infinity, ...(text ? [{ ...token, text }] : []));
    return dropped.length > 1 || rest.some(Boolean);
  }

  /** Reads a mark in the next token as a blank. */
  dropMark(mark: RegExp): void {
    const token = this.tokens[this.at];
    if (!token || !mark.test(token.text)) return;
    const text = token.text.replace(mark, " ").trimStart();
    const column = token.column + token.text.length - text.length;
    this.tokens.splice(this.at, 1, ...(text ? [{ text, line: token.line, column }] : []));
  }

  /** One or more. */
  numbers(what: string): number[] {
    const numbers: number[] = [];
    while (/^\d{1,9}(?:\s+\d{1,9})*$/.test(this.peek())) {
      numbers.push(...this.peek().split(/\s+/).map(Number));
      this.at++;
    }
    if (numbers.length === 0) throw this.expected(what);
    return numbers;
  }

  finish(): void {
    if (this.remaining > 0) throw this.expected("the end of the command");
  }

  expected(what: string, keywords: readonly string[] = []): Refusal {
    if (this.remaining === 0) {
      const advice = "To go on in the next line, end this one with %.";
      return refusalAt(this.place, `expected ${what}, but the command ends. ${advice}`);
    }
    const meant = nearMiss(this.firstWord(), keywords);
    const suggestion = meant ? ` Did you mean ${meant}?` : "";
    return refusalAt(this.place, `expected ${what}, but found ${this.shown()}.${suggestion}`);
  }

  firstWord(): string {
    return firstWordOf(this.peek());
  }

  private shown(): string {
    return JSON.stringify(this.peek().slice(0, LONGEST_SHOWN));
  }
}

function firstWordOf(field: string): string {
  return /^[^\s:=]*/.exec(field)?.[0] ?? "";
}

function unquoted(text: string): string {
  return text.replace(/^(["'])(.*)\1$/s, "$2");
}

function either(words: string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(", ")} or ${words.at(-1)}` : words.join("");
}
