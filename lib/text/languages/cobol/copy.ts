import { storableText } from "../spelling";
import type { Tokens } from "../tokens/tokens";
import type { CobolReader } from "./reader";

interface Operand {
  /** Undefined for several tokens, which cannot be a target's name. */
  text: string | undefined;
  end: number;
}

function isDelimiter(tokens: Tokens, index: number): boolean {
  return tokens.is(index, "=") && tokens.is(index + 1, "=") && tokens.touchesNext(index);
}

function readOperand(tokens: Tokens, index: number): Operand {
  if (!isDelimiter(tokens, index)) {
    let end = index + 1;
    while (tokens.at(end) === "OF" || tokens.at(end) === "IN") end += 2;
    return { text: tokens.written(index), end: tokens.skipParentheses(end) };
  }
  const first = index + 2;
  let close = first;
  while (close < tokens.count && !isDelimiter(tokens, close)) close++;
  const text = close === first ? "" : close === first + 1 ? tokens.written(first) : undefined;
  return { text, end: close + 2 };
}

/**
 * Reads the pairs of REPLACING or REPLACE into `pairs`, and gives the index after them.
 * A star stands for the rest of the word: LEADING is `OLD*`, and TRAILING `*OLD`.
 */
function readPairs(tokens: Tokens, index: number, pairs: string[]): number {
  while (index < tokens.count && !tokens.is(index, ".")) {
    const side = tokens.at(index);
    const from = readOperand(tokens, tokens.skip(index, "LEADING", "TRAILING"));
    if (tokens.at(from.end) !== "BY") return from.end;
    const to = readOperand(tokens, from.end + 1);
    if (from.text && to.text !== undefined) {
      const pattern =
        side === "LEADING" ? `${from.text}*` : side === "TRAILING" ? `*${from.text}` : from.text;
      pairs.push(storableText(pattern), storableText(to.text));
    }
    index = tokens.skip(to.end, ",");
  }
  return index;
}

export function readCopy(reader: CobolReader, index: number): number {
  const { tokens } = reader;
  const reference = reader.named("copybook", "COPY", index + 1);
  // Away from the mainframe a copybook is named by its file.
  if (tokens.isLiteral(index + 1))
    reference.name = reference.name.replace(/^.*[/\\]/, "").replace(/\.\w+$/, "");
  let next = index + 2;
  if (tokens.is(next, ".") && tokens.touchesNext(next) && tokens.isWord(next + 1)) next += 2;
  if (tokens.at(next) === "OF" || tokens.at(next) === "IN") next += 2;
  next = tokens.skip(next, "SUPPRESS", "PRINTING");
  if (tokens.at(next) === "REPLACING") {
    const pairs: string[] = [];
    next = readPairs(tokens, next + 1, pairs);
    if (pairs.length) reference.arguments = pairs;
  }
  reader.builder.add(reference);
  reader.copiesStatements ||= reader.hasProcedures;
  return next;
}

/** The text that REPLACE quotes is no statement yet. */
export function skipReplace({ tokens }: CobolReader, index: number): number {
  return isDelimiter(tokens, index + 1) ? readPairs(tokens, index + 1, []) : index + 1;
}
