import type { Problem } from "./code-lines";
import { type Budget, type Pair, readPairs, replaced } from "./replacing";
import { type Inclusion, isLiteral, isSeparator, type Word, type Words } from "./text-words";

/** A statement that brings in a member. */
export interface Copy {
  name: string;
  method: "COPY" | "SQL INCLUDE" | "++INCLUDE";
  pairs: Pair[];
}

export type FindMember<Member> = (copy: Copy) => (Words<never> & { member: Member }) | undefined;

export interface Expanded<Member> {
  words: readonly Word<Member>[];
  /** By the word that stands in their place. */
  missing: Map<Word, Copy>;
  included: Inclusion<Member>[];
  /** Each at a line of the outermost text. */
  problems: Problem[];
}

/** The text of the word that stands for a missing member. No source can hold it, since it has a blank. */
export const GAP = "missing member";

const DEEPEST = 10;
const WORK_LIMIT = 3_000_000;
const WORK_PER_OWN_WORD = 50;
const WORK_PER_COPY = 100;

/** Away from the mainframe a copybook is named by its file. */
function memberName(text = ""): string {
  const name = isLiteral(text) ? text.slice(1, -1).replace(/^.*[/\\]/, "") : text;
  return name
    .replace(/\.\w+$/, "")
    .trim()
    .toUpperCase();
}

/** `end` is -1 if its REPLACING is not understood. */
function readCopy(words: readonly Word[], at: number): (Copy & { end: number }) | undefined {
  const text = (ahead: number): string | undefined => words[at + ahead]?.text;
  if (text(0) === "EXEC" && text(1) === "SQL" && text(2) === "INCLUDE" && text(4) === "END-EXEC")
    return { name: memberName(text(3)), method: "SQL INCLUDE", pairs: [], end: at + 5 };
  if (text(0) === "+" && text(1) === "+" && text(2) === "INCLUDE")
    return { name: memberName(text(3)), method: "++INCLUDE", pairs: [], end: at + 4 };
  if (text(0) !== "COPY" || words[at]?.glued) return undefined;
  const name = memberName(text(1));
  at += 2;
  if (text(0) === "." && !isSeparator(words, at, ".")) at += 2;
  if (text(0) === "OF" || text(0) === "IN") at += 2;
  for (const optional of ["SUPPRESS", "PRINTING"]) if (text(0) === optional) at++;
  const read = text(0) === "REPLACING" ? readPairs(words, at + 1) : { pairs: [], end: at };
  if (!read) return { name, method: "COPY", pairs: [], end: -1 };
  return { name, method: "COPY", pairs: read.pairs, end: read.end + (words[read.end]?.text === "." ? 1 : 0) };
}

class Expansion<Member> {
  readonly missing = new Map<Word, Copy>();
  readonly included: Inclusion<Member>[] = [];
  readonly problems: Problem[] = [];

  constructor(
    private readonly find: FindMember<Member>,
    readonly budget: Budget,
  ) {}

  /** Adds the words to `result`, with those of each member in place of its COPY. */
  copies(
    words: readonly Word<never>[],
    via: Inclusion<Member> | undefined,
    depth: number,
    result: Word<Member>[] = [],
  ): Word<Member>[] {
    let [inExec, inPseudoText, afterCopy] = [false, false, -1];
    this.budget.left -= words.length;
    for (let at = 0; at < words.length && this.budget.left > 0; at++) {
      const written = words[at] as Word<never>;
      const { text, line, inAreaA, comments } = written;
      const glued = written.glued && at !== afterCopy;
      const word: Word<Member> =
        via || at === afterCopy ? { text, line, glued, inAreaA, comments, via } : written;
      const mayCopy = text === "EXEC" || text === "+" || (text === "COPY" && !inExec);
      const copy = mayCopy && !inPseudoText ? readCopy(words, at) : undefined;
      if (copy?.end === -1) return this.stop(word, `the REPLACING of ${copy.name} is not understood`, result);
      if (copy) {
        this.member(copy, word, depth, result);
        at = (afterCopy = copy.end) - 1;
        continue;
      }
      if (text === "==") inPseudoText = !inPseudoText && !inExec;
      else if (text === "EXEC" || text === "END-EXEC") inExec = text === "EXEC";
      else if (inExec && isSeparator(words, at, ".")) inExec = false;
      result.push(word);
    }
    return result;
  }

  /** REPLACE holds from where it stands, over the text with its copies. */
  replaces(words: readonly Word<Member>[]): readonly Word<Member>[] {
    const stretches: (readonly Word<Member>[])[] = [];
    let [start, pairs] = [0, [] as Pair[]];
    for (let at = 0; at < words.length; at++) {
      const word = words[at] as Word<Member>;
      if (word.text !== "REPLACE") continue;
      const next = words[at + 1]?.text ?? "";
      if (!/^(?:==|OFF|LEADING|TRAILING|ALSO|LAST)$/.test(next)) continue;
      const read = next === "OFF" ? { pairs: [], end: at + 2 } : readPairs(words, at + 1);
      if (!read) return this.stop(word, "a REPLACE statement is not understood", words);
      stretches.push(replaced(words.slice(start, at), pairs, this.budget));
      [start, pairs, at] = [read.end + 1, read.pairs, read.end];
    }
    return start === 0 ? words : [...stretches, replaced(words.slice(start), pairs, this.budget)].flat();
  }

  private member(copy: Copy, word: Word<Member>, depth: number, result: Word<Member>[]): void {
    const found = this.find(copy);
    if (!found) {
      const gap = { ...word, text: GAP, glued: false };
      this.missing.set(gap, copy);
      return void result.push(gap);
    }
    if (depth === DEEPEST) return this.stop(word, `copies are nested more than ${DEEPEST} deep`, undefined);
    const via = { member: found.member, name: copy.name, line: word.via?.line ?? word.line };
    this.included.push(via);
    for (const { line, cause } of found.problems.slice(0, 1))
      this.problems.push({ line: via.line, cause: `in ${copy.name}, line ${line}: ${cause}` });
    this.budget.left -= WORK_PER_COPY;
    if (copy.pairs.length === 0) return void this.copies(found.words, via, depth + 1, result);
    for (const each of replaced(this.copies(found.words, via, depth + 1), copy.pairs, this.budget))
      result.push(each);
  }

  private stop<Result>(word: Word<Member>, cause: string, result: Result): Result {
    this.problems.push({ line: word.via?.line ?? word.line, cause });
    this.budget.left = 0;
    return result;
  }
}

/** A text as the compiler reads it, after COPY, EXEC SQL INCLUDE and REPLACE. */
export function expand<Member>(own: Words<never>, find: FindMember<Member>): Expanded<Member> {
  const expansion = new Expansion(find, { left: WORK_LIMIT + WORK_PER_OWN_WORD * own.words.length });
  const words = expansion.replaces(expansion.copies(own.words, undefined, 0));
  const { missing, included, problems, budget } = expansion;
  if (budget.left <= 0 && problems.length === 0)
    problems.push({
      line: included.at(-1)?.line ?? 1,
      cause: "it copies or replaces too much text to follow",
    });
  return { words, missing, included, problems: [...own.problems, ...problems] };
}
