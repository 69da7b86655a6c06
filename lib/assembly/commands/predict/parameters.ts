import type { EntryType } from "@/lib/text/definitions/entry";
import { meantBy } from "@/lib/text/formats/direct-commands";
import { entityNameFault, normalizeName } from "@/lib/text/formats/names";
import { nearMiss } from "@/lib/text/formats/near-miss";
import { type DeckReader, type Place, refusalAt, type Statement, toStatement } from "../deck-statements";
import type { TokenCursor } from "../token-cursor";

export interface Parameter<Value> {
  needs: string;
  /** Undefined for a text that will not do. */
  read(text: string): Value | undefined;
  /** Whose names complete it. */
  of?: EntryType;
}
export type Parameters = Record<string, Parameter<unknown>>;
export type Given<Of extends Parameters> = {
  [Keyword in keyof Of]?: Of[Keyword] extends Parameter<infer Value> ? Value : never;
};

export interface Source {
  cursor: TokenCursor;
  statement: Statement;
  deck: DeckReader;
  opensCommand(line: Statement): boolean;
}

export const text: Parameter<string> = { needs: "a text", read: (given) => given };
export const name: Parameter<string> = {
  needs: "a name of up to 32 characters",
  read: (given) => (entityNameFault(normalizeName(given)) ? undefined : normalizeName(given)),
};
export const range: Parameter<string> = {
  needs: "a name, or a range such as ORD*",
  read: (given) =>
    given === "*" || name.read(given.replace(/[*<>]$/, "")) ? normalizeName(given) : undefined,
};
export function oneOf<const Value>(table: Record<string, Value>): Parameter<Value> {
  return {
    needs: `one of ${Object.keys(table).join(", ")}`,
    read(given) {
      const [keyword, other] = meantBy(given.toUpperCase(), Object.keys(table));
      return keyword && !other ? table[keyword] : undefined;
    },
  };
}
export const flag = { ...oneOf<boolean>({ YES: true, NO: false }), needs: "Y or N" };

interface Written {
  keyword?: string;
  /** Empty where it is left out. */
  value: string;
  place: Place;
}

const PARAMETER = /\s*((?:([A-Z0-9][\w-]*)\s*=\s*)?(?:"([^"]*)"|'([^']*)'|([^\s,]*)))\s*,?/iy;

/** Where each token starts in what was written. */
function offsetsOf({ tokens, written }: Statement): number[] {
  let end = 0;
  return tokens.map((token) => {
    const start = written.indexOf(token.text, end);
    end = start + token.text.length;
    return start;
  });
}

/** Tokens have lost the empty positions, so this reads what was written. */
function writtenFrom(statement: Statement, start: number): Written[] {
  const [all, offsets, pattern] = [[] as Written[], offsetsOf(statement), new RegExp(PARAMETER)];
  const line = statement.written.trimEnd();
  let at = 0;
  for (pattern.lastIndex = start; pattern.lastIndex < line.length;) {
    const offset = pattern.lastIndex;
    const [whole, , keyword, double, single, bare = ""] = pattern.exec(line) as RegExpExecArray;
    const begins = offset + whole.search(/\S/);
    while ((offsets[at + 1] ?? Infinity) <= begins) at++;
    const token = statement.tokens[at] ?? statement.end;
    const place = { line: token.line, column: token.column + begins - (offsets[at] ?? 0) };
    if (/^["']/.test(bare)) throw refusalAt(place, "this quote is not closed.");
    all.push({ keyword: keyword?.toUpperCase(), value: double ?? single ?? bare, place });
  }
  return all;
}

/** Takes the rest of the command, and answers where it starts in what was written. */
export function takeRest({ cursor, statement }: Source): number {
  if (cursor.remaining === 0) return statement.written.length;
  const at = statement.tokens.length - cursor.remaining;
  const offset = (offsetsOf(statement)[at] ?? 0) + cursor.place.column - (statement.tokens[at]?.column ?? 0);
  while (cursor.remaining > 0) cursor.word("a parameter");
  return offset;
}

function onSameLine(source: Source): Written[] {
  if (source.cursor.remaining === 0) return [];
  const before = source.statement.written.slice(0, takeRest(source));
  const words = before.replace(/[\s,]+$/, "");
  // The first comma may only end the command's words. Any other stands for a position that is left out.
  const gap = before.slice(words.length);
  const delimiter = gap.startsWith(",") || words.includes(",") ? gap.indexOf(",") + 1 : 0;
  return writtenFrom(source.statement, words.length + delimiter);
}

/** The next line, if it has parameters. One that could be a command has them only by its KEYWORD= or its first comma. */
export function takeLine({ deck, opensCommand }: Source, isAwaited: boolean): Statement | undefined {
  let first = deck.readDataLine();
  while (first && /^\s*\*(?!\s*,)/.test(first.text)) first = deck.readDataLine();
  if (!first) return undefined;
  const lines = [first];
  for (let next; lines.at(-1)?.text.endsWith("%") && (next = deck.readDataLine());) lines.push(next);
  const line = toStatement(lines);
  if (/^\s*(?:,|[\w-]+\s*=)/.test(line.written) || (isAwaited && !opensCommand(line))) return line;
  deck.returnTo(first.line);
  return undefined;
}

/**
 * In keyword form, positional form or both, on the command's line and on those after it. A value without a keyword has
 * the position after that of the value before it. `awaited` is how many lines may start with such a value.
 */
export function readParameters<Of extends Parameters>(
  source: Source,
  parameters: Of,
  positions: readonly (keyof Of & string)[] = [],
  awaited = Math.min(positions.length, 1),
): Given<Of> {
  const written = onSameLine(source);
  for (let lines = written.length > 0 ? 1 : 0, line; (line = takeLine(source, lines < awaited)); lines++)
    written.push(...writtenFrom(line, 0));
  const [given, keywords] = [{} as Record<string, unknown>, Object.keys(parameters)];
  let position = 0;
  for (const { keyword: word, value, place } of written) {
    const [keyword, ...others] = word ? meantBy(word, keywords) : positions.slice(position, position + 1);
    if (!word && value === "") {
      position++;
      continue;
    }
    if (!keyword) {
      const near = word && nearMiss(word, keywords);
      const advice = near ? `Did you mean ${near}?` : `The keywords are ${keywords.join(", ")}.`;
      const fault = word ? `there is no parameter ${word.slice(0, 40)}` : "this value needs its KEYWORD=";
      throw refusalAt(place, `${fault}. ${advice}`);
    }
    if (others[0])
      throw refusalAt(place, `${word} could be ${[keyword, ...others].join(" or ")}. Write more of it.`);
    if (keyword in given) throw refusalAt(place, `${keyword} is given twice. Keep one.`);
    position = positions.includes(keyword) ? positions.indexOf(keyword) + 1 : positions.length;
    if (value === "") continue;
    const parameter = parameters[keyword] as Parameter<unknown>;
    given[keyword] = parameter.read(value);
    if (given[keyword] === undefined) throw refusalAt(place, `${keyword} needs ${parameter.needs}.`);
  }
  const { wanted } = source.cursor;
  const entries = parameters[positions[position] ?? ""]?.of;
  if (entries) wanted.entries.add(entries);
  else for (const keyword of keywords) if (!(keyword in given)) wanted.keywords.add(`${keyword}=`);
  return given as Given<Of>;
}
