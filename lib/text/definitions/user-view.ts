import { Refusal } from "@/lib/text/refusal";
import type { EntryOf, FileEntry } from "./entry";
import type { Field } from "./field";

/**
 * A view as generators need it. Each field is its master's, found by short name or else by name, so a change there is
 * made once. The view gives the level, the name, and any headers, edit mask, occurrences and remark of its own.
 */
export function resolveView(view: EntryOf<"FIU">, master: FileEntry): EntryOf<"FIU"> {
  const byName = new Map(master.fields.map((each) => [each.name, each]));
  const byShortName = new Map(
    master.fields
      .filter((each) => each.shortName)
      .toReversed()
      .map((each) => [each.shortName, each]),
  );
  const fields = view.fields.map(({ level, name, shortName, remark, headers, editMask, occurs }): Field => {
    const named = byName.get(name);
    const original = !shortName || named?.shortName === shortName ? named : byShortName.get(shortName);
    if (!original)
      throw new Refusal(
        "invalid",
        "field-not-in-master",
        `The view ${view.name} has the field ${name}, which its master ${master.name} has not. Add it there, or take it out of the view.`,
        "fields",
      );
    return {
      ...original,
      level,
      name,
      remark: remark || original.remark,
      ...(headers && { headers }),
      ...(editMask && { editMask }),
      ...(occurs && { occurs }),
    };
  });
  const { database, dbid, fnr } = master;
  return { ...view, database, dbid, fnr, fields };
}
