import { type SQL, sql, type SQLWrapper } from "drizzle-orm";
import { drizzle, type NodePgQueryResultHKT } from "drizzle-orm/node-postgres";
import type { PgDatabase } from "drizzle-orm/pg-core";
import type pg from "pg";
import { slices } from "@/lib/text/formats/slices";

/** A pool, a connection or a transaction. */
export type Database = PgDatabase<NodePgQueryResultHKT>;

const opened = new WeakMap<pg.Pool | pg.PoolClient, Database>();

export function openDatabase(client: pg.Pool | pg.PoolClient): Database {
  const known = opened.get(client);
  if (known) return known;
  const db: Database = drizzle(client, { casing: "snake_case" });
  opened.set(client, db);
  if ("release" in client) return db;
  // Drizzle never gives back a connection on which "begin" fails, and the pool would wait for it for ever.
  db.transaction = async (work, config) => {
    const taken = await client.connect();
    try {
      return await openDatabase(taken).transaction(work, config);
    } finally {
      taken.release();
    }
  };
  return db;
}

export async function rows<Row>(db: Database, query: SQL): Promise<Row[]> {
  return (await db.execute(query)).rows as Row[];
}

/**
 * The same for thousands of rows, which are much quicker to read as one value. Their columns must be text, int, boolean
 * or JSON, and their order is not kept.
 */
export async function manyRows<Row>(db: Database, query: SQL): Promise<Row[]> {
  return (
    only(await rows<{ all: Row[] | null }>(db, sql`select json_agg(each) as all from (${query}) each`)).all ??
    []
  );
}

/** The row of a query that always gives exactly one. */
export function only<Row>(result: Row[]): Row {
  const [row] = result;
  if (row === undefined) throw new Error("A query that must give a row gave none");
  return row;
}

/** A list as one array parameter. Left alone, Drizzle would make a parameter of each element. */
export function array(values: readonly unknown[], type: "text" | "int"): SQL {
  return sql`${sql.param(values)}::${sql.raw(type)}[]`;
}

/** Rows from memory as a table called `alias`, in one parameter. Column names keep their case. */
export function table<Row extends object>(
  alias: string,
  values: readonly Row[],
  columns: { [Column in keyof Row]?: "text" | "int" | "boolean" | "jsonb" },
): SQL {
  const definitions = Object.entries(columns).map(
    ([name, type]) => `"${name}" ${type === "text" ? 'text collate "C"' : type}`,
  );
  return sql`json_to_recordset(${JSON.stringify(values)}::json) as ${sql.raw(`${alias}(${definitions.join(", ")})`)}`;
}

const ROWS_AT_ONCE = 10_000;

/** Rows for one statement each. A parameter or a result is in memory several times over while it travels. */
export function batchesOf<Row>(values: readonly Row[]): Generator<Row[]> {
  return slices(values, ROWS_AT_ONCE);
}

/** A time in raw SQL's results, as JSON wants it. */
export function isoTime(column: SQL): SQL {
  return sql`to_char(${column} at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;
}

/** A LIKE pattern for text that holds `text`, whatever characters that has. */
export function containing(text: string): string {
  return `%${text.replace(/[\\%_]/g, "\\$&")}%`;
}

export const MANY_ROWS = 3000;
/** Fewer rows than this are joined quickly even by a plan that takes them for one. */
const SOME_ROWS = 300;

/**
 * The planner has no statistics on rows that have just been written, takes a new event for a handful of
 * rows, and may then join 50,000 to 50,000 in nested loops. This keeps the rest of the transaction linear: many rows
 * are joined as whole tables, and some hundreds are looked up by key, since the tables may hold a million others.
 */
export async function expectRows(tx: Database, count: number): Promise<void> {
  if (count >= MANY_ROWS) await tx.execute(sql`set local enable_nestloop = off`);
  else if (count >= SOME_ROWS) await tx.execute(sql`set local enable_seqscan = off`);
}

/**
 * For a statement that looks up other rows for each that it writes. A table that Postgres takes for small would be read
 * whole each time, and with it the rows that the statement has written to it so far. Answers how many rows it wrote.
 */
export async function executeByKeys(tx: Database, statement: SQL): Promise<number> {
  const { before } = only(
    await rows<{ before: string }>(
      tx,
      sql`select current_setting('enable_seqscan') as before, set_config('enable_seqscan', 'off', true)`,
    ),
  );
  const { rowCount } = await tx.execute(statement);
  await tx.execute(sql`select set_config('enable_seqscan', ${before}, true)`);
  return rowCount ?? 0;
}

/** Postgres stores neither a NUL nor half a surrogate pair, and a source or a compiler may give either. */
export function storableText(text: string): string {
  return text.replace(/[\0\p{Surrogate}]/gu, "\uFFFD");
}

/** The tables that a large event fills, with the columns that queries go by. */
const filledByEvents = {
  objects: "objects",
  versions: "versions (id, object_id, source)",
  placements: "placements (object_id, status_id, version_id, closed_at)",
  plan: "plan_entries (event_id, object_id)",
  builds: "builds (version_id)",
};

/** Autovacuum gathers statistics only after a minute, and a command's database does not run for that long. */
export async function noteManyRows(
  tx: Database,
  count: number,
  just?: keyof typeof filledByEvents,
): Promise<void> {
  if (count < SOME_ROWS) return;
  await tx.execute(sql`set local default_statistics_target = 10`);
  const filled = just ? filledByEvents[just] : Object.values(filledByEvents).join();
  await tx.execute(sql`analyze (skip_locked) ${sql.raw(filled)}`);
}

/**
 * For after the commit. The first reader of new rows marks them as committed. Now their pages are still in memory and
 * unwritten; a later command would have to log and write each page again.
 */
export async function settleManyRows(db: Database, count: number): Promise<void> {
  if (count < MANY_ROWS) return;
  await db.execute(
    sql`vacuum (skip_locked, index_cleanup off, truncate false) contents, scans, objects, versions, placements, plan_entries, builds`,
  );
}

/** What `sorting` asks for, as the first terms of an ORDER BY. */
export function sortedBy<Column extends string>(
  { sort, descending }: { sort?: Column; descending?: boolean },
  columns: Record<Column, SQLWrapper>,
): SQL[] {
  return sort ? [sql`${columns[sort]} ${descending ? sql`desc` : sql`asc`} nulls last`] : [];
}
