import { sql } from "drizzle-orm";
import * as z from "zod";
import { workplanOperations } from "@/lib/estate/selections/workplans";
import { query } from "@/lib/kernel/operations/operation";
import { rows } from "@/lib/platform/runtime/database";
import { applicationName, entityName, paging, text } from "@/lib/platform/vocabulary/fields";
import { LONGEST_CLAUSE } from "@/lib/text/formats/select/words";
import { openSide } from "./open-side";

const found = z.object({ name: z.string(), type: z.string(), version: z.number().nullable() });

const findSelected = query({
  name: "selection.find",
  summary: "What a select clause takes in a status: its versions, or where people edit them, its files.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  input: z.object({
    application: applicationName,
    status: entityName
      .default("CONTROL")
      .describe("What this status holds. CONTROL stands for the latest versions."),
    select: text(LONGEST_CLAUSE)
      .trim()
      .min(1, "give a select clause, such as ORD* NATTYPE P")
      .describe("A select clause, such as * NATTYPE P FMDATE TODAY."),
    files: z
      .boolean()
      .optional()
      .describe("The files in the location, also where the status is not one that people edit."),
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
