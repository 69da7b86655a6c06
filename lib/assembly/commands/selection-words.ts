import type { InputOf } from "@/lib/assembly/operations/registry";
import { findObjectType, installedTypes } from "@/lib/platform/vocabulary/installed-types";
import { readSelectClause, toListLine } from "@/lib/text/formats/select/parse-clause";
import { wordsOf } from "@/lib/text/formats/select/words";
import { type Place, refusalAt } from "./deck-statements";
import type { TokenCursor } from "./token-cursor";

export type Side = InputOf<"compare.lists">["before"];

/** Types as PAC writes them: letters run together, as in GAL, or one code such as 3COS. Undefined is all. */
export function typesOf(word: string, place: Place): string[] | undefined {
  const written = word.toUpperCase().replaceAll(" ", "");
  if (written === "" || written === "*") return undefined;
  const whole = findObjectType(written) ?? findObjectType(`3${written}`);
  // ASM and MAC could be either, and a Natural shop means its own types.
  const letters = Array.from(written, (letter) => findObjectType(letter)?.code);
  if (whole && (letters.includes(undefined) || written.length === 4)) return [whole.code];
  const unknown = letters.indexOf(undefined);
  if (unknown < 0) return letters as string[];
  throw refusalAt(
    place,
    `${written[unknown]} is not a type that Paceline keeps. Use codes such as P, N, GAL or 3COS.`,
  );
}

export function readTypes(cursor: TokenCursor): string[] | undefined {
  const { place } = cursor;
  return typesOf(cursor.word("one or more types"), place);
}

/** A select clause that stands in one field of a command, once it is known to be good. */
export function checkedClause(text: string, { line, column }: Place): string {
  readSelectClause(wordsOf(text, line, column), line, installedTypes());
  return text;
}

/** The select clause that fills the rest of a command, as a line of an object list. */
export function readWhere(cursor: TokenCursor): string {
  if (cursor.remaining === 0) throw cursor.expected("a select clause");
  const { line } = cursor.place;
  const words = cursor.rest();
  readSelectClause(words, line, installedTypes());
  return toListLine(words);
}

export function readFileNumber(cursor: TokenCursor, what: "database" | "file"): number {
  return cursor.number(`the number of a ${what}`, 0, 65_535);
}

/** A word that fits `form`, with `form`'s groups put together as `template` says. */
export function readFormatted(cursor: TokenCursor, what: string, form: RegExp, template: string): string {
  if (!form.test(cursor.peek())) throw cursor.expected(what);
  return cursor.word(what).replace(form, template);
}

export const ONE_REPOSITORY =
  "An application's database and file numbers are not used: Paceline has one repository.";
export const BY_VERSION = "Times and users select versions, by when and by whose event each was added.";
