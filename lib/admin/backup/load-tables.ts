import { join } from "node:path";
import type { Writable } from "node:stream";
import { type MigrationMeta, readMigrationFiles } from "drizzle-orm/migrator";
import type pg from "pg";
import copyStreams from "pg-copy-streams";
import { packageRoot } from "@/lib/platform/runtime/package-root";
import type { EntryOf } from "./backup-file";
import { copyTarget } from "./save-tables";

export function readMigrations(): MigrationMeta[] {
  return readMigrationFiles({ migrationsFolder: join(packageRoot, "drizzle") });
}

/** Each row of `query` is a statement. */
async function statementsOf(client: pg.PoolClient, query: string, values: unknown[] = []): Promise<string> {
  return (await client.query({ text: query, values, rowMode: "array" })).rows.join(";\n");
}

/** Rebuilds the database inside the transaction that `client` is in, so that a failure leaves what was there. */
export class TableLoader {
  private readonly migrations = readMigrations();
  /** Of all that our migrations ever made. Whatever else the schema holds is somebody else's, and stays. */
  private readonly names = this.migrations.flatMap(({ sql }) =>
    Array.from(
      sql
        .join()
        .matchAll(
          /(?:CREATE [A-Z ]*?(?:TABLE|SEQUENCE|FUNCTION|TYPE|VIEW)|RENAME TO) (?:IF NOT EXISTS )?(?:"public"\.)?"?(\w+)/g,
        ),
      ([, name]) => name,
    ),
  );
  private guardsOn = "";

  constructor(
    private readonly client: pg.PoolClient,
    private readonly level: number,
  ) {}

  /** Leaves empty tables, as they were at the backup's migration, that take rows in any order. */
  async begin(): Promise<void> {
    const { client, names } = this;
    const ours = "relnamespace = 'public'::regnamespace and relname = any($1)";
    const drops = `
      select format('drop %s if exists %s cascade', case relkind when 'r' then 'table' when 'v' then 'view' else 'sequence' end, oid::regclass)
      from pg_class where ${ours} and relkind in ('r', 'v', 'S')
      union all select format('drop function if exists %s cascade', oid::regprocedure)
      from pg_proc where pronamespace = 'public'::regnamespace and proname = any($1)
      union all select format('drop type if exists %s cascade', oid::regtype)
      from pg_type where typnamespace = 'public'::regnamespace and typtype = 'e' and typname = any($1)`;
    await client.query(await statementsOf(client, drops, [names]));
    await client.query("delete from drizzle.__drizzle_migrations");
    await this.migrate((made) => made <= this.level);

    // Only a superuser may tell Postgres to pass over keys, triggers and row security. An owner has to take them off.
    const guards = `
      with ours as (select oid, oid::regclass as name, relforcerowsecurity from pg_class where ${ours} and relkind = 'r')
      select format('alter table %s drop constraint %I', name, conname) as "off",
             format('alter table %s add constraint %I %s', name, conname, pg_get_constraintdef(c.oid)) as "on"
      from ours join pg_constraint c on conrelid = ours.oid and contype = 'f'
      union all select format('alter table %s disable trigger user', name), format('alter table %s enable trigger user', name) from ours
      union all select format('alter table %s no force row level security', name), format('alter table %s force row level security', name)
      from ours where relforcerowsecurity
      union all select 'truncate ' || string_agg(name::text, ', '), '' from ours`;
    const { rows } = await client.query<{ off: string; on: string }>(guards, [names]);
    await client.query(rows.map(({ off }) => off).join(";\n"));
    this.guardsOn = rows.map(({ on }) => on).join(";\n");
  }

  /** Undefined for a table that is not Paceline's. */
  open(table: EntryOf<"table">): Writable | undefined {
    if (!this.names.includes(table.name)) return undefined;
    return this.client.query(copyStreams.from(`copy ${copyTarget(table)} from stdin`));
  }

  async setSequence({ name, value }: EntryOf<"sequence">): Promise<void> {
    await this.client.query("select setval(to_regclass(format('public.%I', $1::text)), $2)", [name, value]);
  }

  /** Checks the keys, and brings the data up to this version as an upgrade would. */
  async end(): Promise<void> {
    await this.client.query(this.guardsOn);
    await this.migrate((made) => made > this.level);
  }

  /** Drizzle's own migrator cannot stop at a migration, and commits. */
  private async migrate(isWanted: (made: number) => boolean): Promise<void> {
    for (const { sql, hash, folderMillis } of this.migrations) {
      if (!isWanted(folderMillis)) continue;
      for (const statement of sql) await this.client.query(statement);
      await this.client.query("insert into drizzle.__drizzle_migrations (hash, created_at) values ($1, $2)", [
        hash,
        folderMillis,
      ]);
    }
  }
}
