import { sql } from "drizzle-orm";
import { listSome, Refusal } from "@/lib/text/refusal";
import { type Database, rows } from "@/lib/platform/runtime/database";
import type { Side, SideObject } from "./side";
import type { Pair } from "./pairs";
import type { Comparison } from "./side-address";

const MOST_NAMED = 5;

/** The one object of each side, whatever their names. A side may lack it, but not both. */
export async function findPair(
  db: Database,
  [first, second]: [Side, Side],
  input: Comparison,
): Promise<Pair & { notes: string[] }> {
  const notes = [...new Set([...first.notes, ...second.notes])];
  const find = async (side: Side, which: "before" | "after"): Promise<SideObject | null> => {
    const found = await rows<SideObject>(
      db,
      sql`select * from (${side.objects}) s order by name, type limit ${MOST_NAMED}`,
    );
    if (found.length > 1) {
      const some = listSome(found.map(({ name, type }) => `${name} (${type})`));
      throw new Refusal(
        "invalid",
        "ambiguous-object",
        `${side.label} has more than one such object, among them ${some}. Give one name, and its type.`,
        `${which}.name`,
      );
    }
    const { name = "objects", loadable } = input[which];
    if (!found[0]) notes.push(`${side.label} has no ${loadable ? "loadable of " : ""}${name}.`);
    return found[0] ?? null;
  };
  const [before, after] = [await find(first, "before"), await find(second, "after")];
  if (!before && !after)
    throw new Refusal(
      "not-found",
      "no-object",
      `${[...new Set(notes)].join(" ")} Check the name, type, status and version.`,
      "before.name",
    );
  return { before, after, notes };
}
