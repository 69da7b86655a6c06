import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pg from "pg";
import { loadConfig } from "@/lib/platform/runtime/config";
import { joinDatabase } from "@/lib/platform/runtime/embedded/join-database";
import { openRuntime } from "@/lib/platform/runtime/runtime";

/** One embedded Postgres serves the whole run. Each test copies a database from the migrated template. */
export default async function setUp({ provide }) {
  const home = mkdtempSync(join(tmpdir(), "paceline-tests-"));
  // Under root, Postgres runs as nobody and must get through.
  chmodSync(home, 0o755);
  const server = await joinDatabase(home);
  const client = new pg.Client(server.connection);
  await client.connect();
  await client.query("create database migrated");
  // No test cuts the power under this server, and flushing a database for each test takes longer than most tests.
  for (const setting of ["fsync", "full_page_writes"])
    await client.query(`alter system set ${setting} = off`);
  await client.query("select pg_reload_conf()");
  await client.end();

  const url = `postgres://paceline@${encodeURIComponent(server.connection.host)}:5432`;
  await (await openRuntime(loadConfig({ PACELINE_HOME: home, DATABASE_URL: `${url}/migrated` }))).close();
  provide("postgres", url);
  return async () => {
    await server.leave();
    rmSync(home, { recursive: true, force: true });
  };
}
