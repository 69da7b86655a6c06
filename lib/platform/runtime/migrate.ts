import { join } from "node:path";
import { drizzle } from "drizzle-orm/node-postgres";
import { migrate as applyMigrations } from "drizzle-orm/node-postgres/migrator";
import type pg from "pg";
import journal from "@/drizzle/meta/_journal.json";
import { Refusal } from "@/lib/text/refusal";
import { lockKinds } from "./advisory-locks";
import { packageRoot } from "./package-root";
import { installQueue } from "./queue";

const newest = Math.max(...journal.entries.map((entry) => entry.when));

async function lastApplied(client: pg.PoolClient): Promise<number> {
  const present = await client.query("select to_regclass('drizzle.__drizzle_migrations') as name");
  if (!present.rows[0].name) return 0;
  const last = await client.query("select max(created_at) as made from drizzle.__drizzle_migrations");
  return Number(last.rows[0].made);
}

/** Names, paths and messages may hold any character, and another encoding would fail only when one came. */
async function requireUtf8(client: pg.PoolClient): Promise<void> {
  const encoding: string = (await client.query("show server_encoding")).rows[0].server_encoding;
  if (encoding === "UTF8") return;
  throw new Refusal(
    "unavailable",
    "database-encoding",
    `The database in DATABASE_URL has the encoding ${encoding}. Make one with ENCODING 'UTF8', and name that.`,
  );
}

export async function migrate(pool: pg.Pool): Promise<void> {
  const client = await pool.connect();
  try {
    const applied = await lastApplied(client);
    if (applied === newest) return;
    if (applied > newest) {
      throw new Refusal(
        "unavailable",
        "newer-format",
        "This database was last used by a newer Paceline, and has been left untouched. Upgrade Paceline.",
      );
    }
    await requireUtf8(client);
    await client.query("select pg_advisory_lock($1, 0)", [lockKinds.migration]);
    try {
      // The queue goes first, so that our last migration being there means that everything is.
      await installQueue(pool);
      await applyMigrations(drizzle(client), { migrationsFolder: join(packageRoot, "drizzle") });
    } finally {
      await client.query("select pg_advisory_unlock($1, 0)", [lockKinds.migration]);
    }
  } finally {
    client.release();
  }
}
