import type { ObjectTypes } from "../object-types";
import { isSelectKeyword, readSelectClause, toListLine } from "./parse-clause";
import { wordsOf } from "./words";

/** Whether a line of an object list is a select clause. `SELECT P` stays the program of that name. */
export function isClauseLine(text: string, types: ObjectTypes): boolean {
  const [, first = "", second = "", rest = ""] =
    /^\s*("[^"]*"|[^\s,]+)\s+([^\s,=(]+)(.*)$/s.exec(text.toUpperCase()) ?? [];
  if (["SELECT", "DELETE", "WORKPLAN"].includes(first))
    return second === "*" || !types.find(second) || rest.trim().includes(" ");
  return first === "APPLICATION"
    ? /^AP(?:NAME|LIBRARY|OBJECTS?)$/.test(second)
    : isSelectKeyword(second) && /^[\s=(]+[^\s,]/.test(rest);
}

/** The line as it is stored, once it has been checked. */
export function readClauseLine(text: string, line: number, types: ObjectTypes): string {
  const words = wordsOf(text, line);
  readSelectClause(words, line, types);
  return toListLine(words);
}
