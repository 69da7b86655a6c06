import { Refusal } from "@/lib/text/refusal";
import { isClause, type ListEntry, parseObjectList } from "../object-list";
import type { ObjectTypes } from "../object-types";
import { parseSelectClause, readSelectClause, toListLine } from "./parse-clause";
import { wordsOf } from "./words";

export const LONGEST_WORKPLAN = 500_000;
const HEADER = /^\s*TYPE\s+(\S+)\s*$/i;

export interface WorkplanContents {
  type: "selection" | "list";
  entries: ListEntry[];
}

/** TYPE SELECTION and one clause over any number of lines, or TYPE LIST and an object list, as without a header. */
export function parseWorkplan(text: string, types: ObjectTypes): WorkplanContents {
  // Emptied, not dropped, so that a refusal has the user's line numbers.
  const lines = text
    .replace(/^\ufeff/, "")
    .split(/\r\n|[\r\n]/)
    .map((line) => line.replace(/^\s*(?:\/\*|\*\*).*/, ""));
  const first = lines.findIndex((line) => line.trim() !== "");
  const type = HEADER.exec(lines[first] ?? "")?.[1]?.toUpperCase();
  if (type) lines[first] = "";
  if (type && type !== "SELECTION" && type !== "LIST")
    throw new Refusal(
      "invalid",
      "bad-workplan-type",
      `Line ${first + 1}: a workplan here is of TYPE SELECTION or TYPE LIST, not ${type.slice(0, 40)}.`,
      "text",
    ).about({ line: first + 1 });

  let entries: ListEntry[];
  if (type === "SELECTION") {
    const words = lines.flatMap((line, at) => wordsOf(line, at + 1));
    readSelectClause(words, first + 1, types);
    entries = [{ name: toListLine(words), type: "*" }];
  } else entries = parseObjectList(lines.join("\n"), types);
  if (entries.length === 0)
    throw new Refusal(
      "invalid",
      "workplan-empty",
      "The workplan selects nothing. Give a select clause or a list.",
      "text",
    );
  if (entries.some((entry) => isClause(entry) && parseSelectClause(entry.name, types).workplan))
    throw new Refusal(
      "invalid",
      "workplan-nested",
      "A workplan cannot name another. Copy its lines, or name both in the object list.",
      "text",
    );
  return { type: type === "SELECTION" ? "selection" : "list", entries };
}
