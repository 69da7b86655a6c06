import { sql } from "drizzle-orm";
import * as z from "zod";
import { openSide } from "./open-side";
import { LONGEST_CLAUSE } from "@/lib/text/formats/select/words";
import { entityName, paging, text } from "@/lib/platform/vocabulary/fields";
import { query } from "@/lib/kernel/operations/operation";
import { rows } from "@/lib/platform/runtime/database";
import { workplanOperations } from "@/lib/estate/selections/workplans";

const found = z.object({ name: z.string(), type: z.string(), version: z.number().nullable() });

const findSelected = query({
  name: "selection.find",
  summary: "What a select clause takes in a status: its versions, or where people edit them, its files.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  input: z.object({
    application: entityName,
    status: entityName.default("CONTROL"),
    select: text(LONGEST_CLAUSE).trim().min(1, "give a select clause, such as ORD* NATTYPE P"),
    /** The files in the location, also where the status is not one that people edit. */
    files: z.boolean().optional(),
    ...paging,
  }),
  output: z.object({ total: z.number(), items: z.array(found) }),
  async run(context, { offset, limit = Infinity, ...address }) {
    const { objects } = await openSide(context, address);
    const all = await rows<z.output<typeof found>>(
      context.tx,
      sql`select name, type, version from (${objects}) s order by name, type`,
    );
    return { total: all.length, items: all.slice(offset, offset + limit) };
  },
});

export const selectionOperations = [findSelected, ...workplanOperations] as const;
