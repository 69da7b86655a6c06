import { type SQL, sql } from "drizzle-orm";
import { array, type Database } from "@/lib/platform/runtime/database";
import { bitsOf } from "./text-filter";

// Filters are a cache, unlogged and unaudited. The first scan stores them, since an import or a deploy has no time
// to make them.

/** SQL that is false where the filter `f` rules the text out. */
export function mayHold(text: string): SQL {
  const tests = bitsOf(text).map((bit) => `get_bit(f.bits, ${bit} % (octet_length(f.bits) * 8)) = 1`);
  return sql.raw(tests.join(" and ") || "true");
}

/** Filters in one buffer, which crosses from a thread, and to Postgres, in one piece. */
export interface FilterBatch {
  versionIds: number[];
  lengths: number[];
  buffer: Uint8Array;
}

/** A scan has its answer without this, so a database that will not take them fails nothing. */
export async function storeFilters(
  db: Database,
  { versionIds, lengths, buffer }: FilterBatch,
): Promise<void> {
  if (versionIds.length === 0) return;
  const all = Buffer.from(buffer.buffer, buffer.byteOffset, buffer.length);
  await db
    .execute(
      sql`insert into text_filters (version_id, bits)
          select id, substring(${all}::bytea from (sum(length) over (order by position))::int - length + 1 for length)
          from unnest(${array(versionIds, "int")}, ${array(lengths, "int")}) with ordinality f(id, length, position)
          on conflict do nothing`,
    )
    .catch(() => {});
}
