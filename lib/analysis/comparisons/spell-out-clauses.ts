import { sql } from "drizzle-orm";
import type { ReadContext } from "@/lib/kernel/operations/operation";
import { rows } from "@/lib/platform/runtime/database";
import { installedTypes } from "@/lib/platform/vocabulary/installed-types";
import { isClauseLine } from "@/lib/text/formats/select/list-line";
import { Refusal } from "@/lib/text/refusal";
import { openSide } from "./open-side";

/** A list with each select clause replaced by the objects that it takes now. One that is refused stays, for validation to explain. */
export async function spellOutClauses(
  context: ReadContext,
  { application, from }: { application: string; from: string },
  list: string,
): Promise<string> {
  const lines = list.split("\n");
  for (const [at, select] of lines.entries()) {
    if (!isClauseLine(select, installedTypes())) continue;
    try {
      const { objects } = await openSide(context, { application, status: from, select });
      const found = await rows<{ entry: string }>(
        context.tx,
        sql`select name || ',' || type as entry from (${objects}) s order by name, type`,
      );
      lines[at] = found.map(({ entry }) => entry).join("\n");
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
  return lines.join("\n");
}
