import { type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { nameBounds } from "@/lib/text/formats/names";
import { moment, objectName } from "@/lib/platform/vocabulary/fields";
import { type Database, only, rows } from "@/lib/platform/runtime/database";

// Each of these gives no condition for a criterion that was left out.

export const range = objectName.describe("A name, or a range: ORD*, ORD> or ORD<.").optional();
export const period = z
  .strictObject({
    from: moment.optional().describe("From this moment on."),
    until: moment.optional().describe("Up to and including this moment."),
  })
  .optional();
export const interval = z
  .strictObject({
    from: z.int32().optional().describe("The lowest number that counts."),
    until: z.int32().optional().describe("The highest number that counts."),
  })
  .optional();

export function named(column: SQL, given: string | undefined): SQL | undefined {
  if (given === undefined) return undefined;
  const { low, high } = nameBounds(given);
  return sql`${column} collate "C" between ${low} and ${high}`;
}

export function equal(column: SQL, given: string | number | boolean | undefined): SQL | undefined {
  return given === undefined ? undefined : sql`(${column}) = ${given}`;
}

/** Both ends count. */
export function within(
  column: SQL,
  given?: { from?: Date | number; until?: Date | number },
): SQL | undefined {
  const { from, until } = given ?? {};
  if (from === undefined) return until === undefined ? undefined : sql`${column} <= ${until}`;
  return until === undefined ? sql`${column} >= ${from}` : sql`${column} between ${from} and ${until}`;
}

interface Listing {
  columns: SQL;
  from: SQL;
  where: SQL | undefined;
  order: SQL;
}

export async function pageOf<Row>(
  db: Database,
  { columns, from, where = sql`true`, order }: Listing,
  { offset, limit }: { offset: number; limit?: number },
): Promise<{ total: number; items: Row[] }> {
  const matching = sql`from ${from} where ${where}`;
  return {
    ...only(await rows<{ total: number }>(db, sql`select count(*)::int as total ${matching}`)),
    items: await rows<Row>(
      db,
      sql`select ${columns} ${matching} order by ${order} offset ${offset} limit ${limit ?? null}`,
    ),
  };
}
