import pg from "pg";
import copyStreams from "pg-copy-streams";
import type { EntryOf, Part } from "./backup-file";

/** The table and its columns, as COPY names them. */
export function copyTarget({ name, columns }: Omit<EntryOf<"table">, "kind">): string {
  return `public.${pg.escapeIdentifier(name)} (${columns.map(pg.escapeIdentifier).join(", ")})`;
}

/** Every table that the catalog has, but for unlogged ones: those are caches, which a crash empties too. */
export async function* savedTables(client: pg.PoolClient): AsyncGenerator<Part> {
  // Another server must read the text as this one meant it.
  await client.query(
    "set local datestyle = iso; set local intervalstyle = postgres; set local extra_float_digits = 3",
  );
  const tables = await client.query<{ name: string; columns: string[] }>(`
    select relname as name,
      array(select attname::text from pg_attribute
            where attrelid = c.oid and attnum > 0 and not attisdropped and attgenerated = '' order by attnum) as columns
    from pg_class c where relnamespace = 'public'::regnamespace and relkind = 'r' and relpersistence = 'p' order by relname`);
  for (const table of tables.rows) {
    yield { kind: "table", ...table };
    yield* client.query(copyStreams.to(`copy ${copyTarget(table)} to stdout`));
  }
  // Sequences are in no snapshot. Read last, they are past every id that the tables have.
  const sequences = await client.query<{ name: string; value: string }>(
    "select sequencename as name, last_value as value from pg_sequences where schemaname = 'public' and last_value is not null",
  );
  for (const sequence of sequences.rows) yield { kind: "sequence", ...sequence };
}
