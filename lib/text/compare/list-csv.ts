import { type Columns, toCsv } from "@/lib/text/formats/csv";
import { type Mark, markLabels } from "./marks";

export interface ListedPair {
  mark: Mark;
  name: string;
  type: string;
  before: { version: number | null } | null;
  after: { version: number | null } | null;
  note: string | null;
}

/** What a side has of a listed object. */
export function heldAs(side: ListedPair["before"]): string | number | null {
  return side && (side.version ?? "file");
}

/** The result is in words, since a spreadsheet takes "=" for a formula. */
export const listColumns: Columns<ListedPair> = {
  result: ({ mark }) => markLabels[mark],
  name: ({ name }) => name,
  type: ({ type }) => type,
  first: ({ before }) => heldAs(before),
  second: ({ after }) => heldAs(after),
  note: ({ note }) => note,
};

export function listAsCsv(items: readonly ListedPair[]): string {
  return toCsv(items, listColumns);
}
