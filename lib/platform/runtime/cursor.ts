import { type SQL, sql } from "drizzle-orm";
import { type Database, rows } from "./database";

let declared = 0;

/**
 * A query's rows, `size` at a time, while Postgres keeps the rest. Other statements may run in between. A cursor that is
 * not read to its end closes with the transaction.
 */
export async function* rowBatches<Row>(tx: Database, query: SQL, size = 2000): AsyncGenerator<Row[]> {
  const name = sql.raw(`batches_${++declared}`);
  // Postgres would otherwise choose the plan that is quickest for the first tenth of the rows.
  await tx.execute(sql`set local cursor_tuple_fraction = 1`);
  await tx.execute(sql`declare ${name} no scroll cursor for ${query}`);
  for (let more = true; more;) {
    const batch = await rows<Row>(tx, sql`fetch ${sql.raw(String(size))} from ${name}`);
    more = batch.length === size;
    if (batch.length > 0) yield batch;
  }
  await tx.execute(sql`close ${name}`);
}
