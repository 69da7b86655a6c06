import type { Database } from "@/lib/platform/runtime/database";
import { installedTypes } from "@/lib/platform/vocabulary/installed-types";
import { isClause, type ListEntry } from "@/lib/text/formats/object-list";
import { coveringRange } from "@/lib/text/formats/select/name-pattern";
import { parseSelectClause, type Selection } from "@/lib/text/formats/select/parse-clause";
import { Refusal } from "@/lib/text/refusal";
import { workplanEntries } from "./choose";

// A select clause stays in an event's list, in the place of a name. It is resolved with the ranges, and the plan's
// hash pins what it took.

/** A plain entry. With a `selection`, it is a range of which that takes a part. */
export interface Unfolded extends ListEntry {
  selection?: Selection;
  /** The position of the line that it came from. */
  from: number;
}

/** A list with its workplans spelled out, and a range in place of each clause. */
export async function unfoldList(
  db: Database,
  list: readonly ListEntry[],
  removes: boolean,
): Promise<Unfolded[]> {
  const unfolded: Unfolded[] = [];
  const add = async (entry: ListEntry, from: number): Promise<void> => {
    if (!isClause(entry)) return void unfolded.push({ ...entry, from });
    const selection = parseSelectClause(entry.name, installedTypes());
    if (selection.deletes && !removes)
      throw new Refusal(
        "invalid",
        "delete-instruction",
        `"${entry.name}" is a delete instruction. Objects leave a status by an event to RETIRE, so put it in the list of one.`,
        "list",
      );
    if (selection.workplan && !selection.set && !selection.except)
      for (const saved of await workplanEntries(db, selection.workplan)) await add(saved, from);
    else
      unfolded.push({
        name: selection.folder === undefined ? coveringRange(selection.name) : "*",
        type: "*",
        selection,
        from,
      });
  };
  for (const [from, entry] of list.entries()) await add(entry, from);
  return unfolded;
}
