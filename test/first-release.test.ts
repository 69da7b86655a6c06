import { expect, test } from "vitest";
import { generateModule, MODULE_SIZE } from "@/bench/estate";
import { MANY_ROWS } from "@/lib/platform/runtime/database";
import { newInstallation } from "./installation";

/** A step that is linear reads each object's rows a few dozen times. One that is quadratic reads them thousands of times. */
const MOST_READS_PER_OBJECT = 100;
/** Rows that a statement has itself just written are not counted as read, so the scans are counted too. */
const MOST_SCANS = 200;
const largeTables = ["contents", "scans", "objects", "versions", "placements", "plan_entries", "builds"];

function estateOf(objects) {
  const modules = Array.from({ length: objects / MODULE_SIZE }, (_, module) => generateModule(module));
  return Object.fromEntries(modules.flat().map(({ path, text }) => [path, text]));
}

function withMostEdited(files) {
  const comments = { NSC: "*", NSN: "*", NSP: "*", cbl: "      *", cpy: "      *", jcl: "//*" };
  return Object.fromEntries(
    Object.entries(files).flatMap(([path, text]) => {
      const comment = comments[path.slice(-3)];
      return comment ? [[path, `${text}${comment} Edited\n`]] : [];
    }),
  );
}

/** For each large table, how many rows and index entries Postgres has read so far, and how often all of it. */
async function workDone({ runtime: { pool }, query }) {
  // Each connection keeps its counts to itself for a while.
  const connections = await Promise.all(Array.from({ length: pool.totalCount }, () => pool.connect()));
  for (const connection of connections) {
    await connection.query("select pg_stat_force_next_flush()");
    connection.release();
  }
  const tables = await query(
    `
    select relname, seq_scan::float as scans, (seq_tup_read + coalesce((select sum(idx_tup_read) from pg_stat_user_indexes i where i.relid = t.relid), 0))::float as read
    from pg_stat_user_tables t where relname = any($1)`,
    [largeTables],
  );
  return new Map(tables.map(({ relname, ...work }) => [relname, work]));
}

/** An installation whose statistics change only when Paceline gathers them, as with a database that stops after each command. */
async function installationWith(statistics) {
  const installation = await newInstallation();
  for (const { relid } of await installation.query("select relid::regclass from pg_stat_user_tables"))
    await installation.query(`alter table ${relid} set (autovacuum_enabled = off)`);
  if (statistics === "stale") {
    const small = await installation.importFiles("SMALL", { "HELLO.NSP": "END\n" });
    await small.release("DEVELOPMENT", "TEST");
    await installation.query("analyze");
  }
  return installation;
}

test.each([
  [MANY_ROWS, "missing", "none"],
  [600, "missing", "most"],
  [600, "stale", "none"],
])(
  "the first release of %i objects reads rows in proportion, with %s statistics and %s of the files edited",
  async (objects, statistics, edited) => {
    const installation = await installationWith(statistics);
    const excess = [];
    const counting = async (step, work) => {
      const before = await workDone(installation);
      const result = await work();
      for (const [table, after] of await workDone(installation)) {
        const scans = after.scans - before.get(table).scans;
        const each = Math.round((after.read - before.get(table).read) / objects);
        if (scans > MOST_SCANS) excess.push(`${step} scanned ${table} ${scans} times`);
        if (each > MOST_READS_PER_OBJECT)
          excess.push(`${step} read ${each} rows of ${table} for each object`);
      }
      return result;
    };

    const files = estateOf(objects);
    const demo = await counting("the import", () => installation.importFiles("DEMO", files));
    if (edited === "most") demo.write("DEVELOPMENT", withMostEdited(files));
    let last;
    for (const [from, to] of [
      ["DEVELOPMENT", "TEST"],
      ["TEST", "PRODUCTION"],
    ]) {
      const { name } = await counting(`validating for ${to}`, () => demo.propose(from, to));
      last = await counting(`the run to ${to}`, () => demo.approveAndSubmit(name));
      expect(last).toMatchObject({ state: "completed", objectCount: objects });
    }
    await counting("the undo", () => demo.undo(last.name));
    expect(await counting("verify", demo.faults)).toEqual([]);
    expect(excess).toEqual([]);
  },
);
