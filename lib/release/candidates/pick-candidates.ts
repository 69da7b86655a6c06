import { sql } from "drizzle-orm";
import * as z from "zod";
import { spellOutClauses } from "@/lib/analysis/comparisons/spell-out-clauses";
import { query } from "@/lib/kernel/operations/operation";
import { only, rows } from "@/lib/platform/runtime/database";
import { objectName, text, typeCode } from "@/lib/platform/vocabulary/fields";
import { installedTypes } from "@/lib/platform/vocabulary/installed-types";
import { type Listed, selectedBy, withObjects, withoutObjects } from "@/lib/text/formats/list-selection";
import { candidateQuestion, isWanted, openCandidates } from "./list-candidates";

export const pickCandidates = query({
  name: "object.pick",
  summary:
    "How many of an origin's objects a list takes, after adding or removing what a search finds, or one object.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  forPages: true,
  input: candidateQuestion.extend({
    list: text(8_000_000).describe("The object list so far, as text."),
    change: z
      .enum(["add", "remove"])
      .optional()
      .describe("Add to the list what the search finds, or remove that from it."),
    object: z
      .object({ name: objectName, type: typeCode })
      .optional()
      .describe("One object to add or remove, in place of what the search finds."),
  }),
  output: z.object({
    /** Only after a change. */
    list: z.string().optional(),
    selected: z.number(),
    /** Those of them that the search finds. */
    found: z.number(),
  }),
  async run(context, input) {
    const { tx } = context;
    const { candidates } = await openCandidates(tx, input);
    const { everything } = only(
      await rows<{ everything: [string, string, boolean][] | null }>(
        tx,
        sql`select json_agg(json_build_array(name, coalesce(c.type, v.type), ${isWanted(input)}) order by name) as everything
            from (${candidates}) c left join versions v on v.id = origin_id`,
      ),
    );
    const all = (everything ?? []).map(([name, type, found]) => ({ name, type, found }));
    const { change, object } = input;
    const isMeant = (each: Listed & { found: boolean }): boolean =>
      object ? each.name === object.name && each.type === object.type : each.found;
    const given = await spellOutClauses(context, input, input.list);
    const list =
      change &&
      (change === "add" ? withObjects : withoutObjects)(
        change === "add" ? input.list : given,
        all.filter(isMeant),
        all,
        installedTypes(),
      );
    const selected = all.filter(
      selectedBy(change === "add" ? `${given}\n${list}` : (list ?? given), installedTypes()),
    );
    return {
      list,
      selected: selected.length,
      found: selected.filter(({ found }) => found).length,
    };
  },
});
