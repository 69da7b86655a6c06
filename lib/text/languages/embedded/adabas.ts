import { memberNameFor } from "@/lib/text/formats/member-name";
import type { TokenReader } from "../tokens/token-reader";
import type { Tokens } from "../tokens/tokens";
import type { Host } from "./exec";

/** One of Predict's preprocessor statements. */
export interface AdabasStatement {
  verb: string;
  positional: string[];
  keywords: [keyword: string, value: string][];
  line: number;
  /** Offsets in the text, from EXEC to just after what ends it. */
  start: number;
  end: number;
}

interface Word {
  text: string;
  first: number;
  /** The token after it. */
  next: number;
}

export const preprocessorVerbs = new Set(
  "COPY GENERATE FORMAT-BUFFER PROGRAM PROGRAM-ID ENTRY CALL".split(" "),
);

/** Looking ahead is bounded, so that no source takes more than linear time. */
const MOST_TOKENS = 300;
const separators = new Set([",", "=", ";", "."]);

/** PL/I and assembler have no hyphen in a name, so there a file's name is several tokens. */
function wordsFrom(tokens: Tokens, start: number): Word[] {
  const words: Word[] = [];
  const joins = (at: number): boolean => !separators.has(tokens.at(at)) && !tokens.isLiteral(at);
  for (let at = start; at < Math.min(tokens.count, start + MOST_TOKENS); at++) {
    const first = at;
    let text = tokens.value(at);
    while (at < start + MOST_TOKENS && joins(at) && tokens.touchesNext(at) && joins(at + 1))
      text += tokens.at(++at);
    if (text === "EXEC") break;
    words.push({ text, first, next: at + 1 });
    if (text === "END-EXEC" || text === ";") break;
  }
  return words;
}

/** Without a terminator, a statement ends with a period or with its line, unless a comma carries it on. */
function lengthOf(tokens: Tokens, words: readonly Word[]): number {
  if (/^(?:END-EXEC|;)$/.test(words.at(-1)?.text ?? "")) return words.length;
  const stop = words.findIndex(({ text, first }, at) => {
    const isOpen = at < 2 || /^[,=]$/.test(words[at - 1]?.text ?? "");
    return text === "." || (!isOpen && tokens.line(first) > tokens.line(first - 1));
  });
  return stop < 0 ? words.length : stop;
}

function parametersOf(words: readonly string[]): Pick<AdabasStatement, "positional" | "keywords"> {
  const read: ReturnType<typeof parametersOf> = { positional: [], keywords: [] };
  for (let at = 0; at < words.length; at++) {
    const [word = "", sign, value = ""] = words.slice(at, at + 3);
    if (sign === "=") {
      read.keywords.push([word, separators.has(value) ? "" : value]);
      at += 2;
    } else if (!separators.has(word)) read.positional.push(word);
  }
  return read;
}

/** The file, program or entry that a statement is about. */
export function subjectOf({ verb, positional, keywords }: AdabasStatement): string {
  const named = /^(?:COPY|GENERATE|FORMAT-BUFFER)$/.test(verb)
    ? keywords.find(([keyword]) => keyword === "FILE")
    : keywords[0];
  return positional[0] ?? named?.[1] ?? "";
}

/** The saved member that COPY inserts. Unless one is named, it has the name that generating gives it. */
export function copiedMember(statement: AdabasStatement): string {
  const file = subjectOf(statement);
  const named = statement.keywords.find(([keyword]) => keyword === "MEMBER")?.[1];
  return statement.positional[1] ?? named ?? (file && memberNameFor(file));
}

/**
 * Reads the preprocessor statement whose EXEC is at `index`, and says where the host language goes on. Undefined for
 * any other statement, such as one of Adabas Native SQL.
 */
export function readAdabas(reader: TokenReader, index: number, host: Host): number | undefined {
  const { tokens, builder } = reader;
  const ahead = wordsFrom(tokens, index + 2);
  const words = ahead.slice(0, lengthOf(tokens, ahead));
  const next = words.at(-1)?.next ?? index + 2;
  const [verb = "", ...rest] = words.map(({ text }) => text).filter((text) => !/^(?:END-EXEC|;)$/.test(text));
  const isFollowed = host.closer !== undefined && tokens.is(next, host.closer) && !tokens.is(next - 1, ";");
  const statement: AdabasStatement = {
    verb,
    ...parametersOf(rest),
    line: tokens.line(index + 1),
    start: tokens.start(Math.max(index, 0)),
    end: tokens.end(isFollowed ? next : next - 1),
  };
  builder.adabasStatements.push(statement);
  if (!preprocessorVerbs.has(verb)) return undefined;

  const [name, method, { line }] = [subjectOf(statement), `ADABAS ${verb}`, statement];
  if (verb === "CALL") builder.add({ kind: "call", method, name, line });
  else if (verb === "ENTRY") builder.addEntryPoint("entry", name, line);
  else if (verb.startsWith("PROGRAM")) builder.addEntryPoint("program", name, line);
  else builder.add({ kind: "file", method, name, line });
  if (verb === "COPY") builder.add({ kind: host.member, method, name: copiedMember(statement), line });
  return next;
}
