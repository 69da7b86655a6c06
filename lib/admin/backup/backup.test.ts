import { randomBytes, randomUUID } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Writable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { gunzipSync, gzipSync } from "node:zlib";
import pg from "pg";
import { expect, inject, onTestFinished, test } from "vitest";
import { finishTask } from "@/lib/release/runner/runner";
import { fileToSend } from "@/lib/release/exchange/show-work-file";
import { callerOf } from "@/lib/assembly/operations/caller";
import { loadConfig } from "@/lib/platform/runtime/config";
import { packageRoot } from "@/lib/platform/runtime/package-root";
import { openRuntime } from "@/lib/platform/runtime/runtime";
import { readFiles, scratchFolder, writeFiles } from "@/test/files";
import { newApplication, newInstallation } from "@/test/installation";
import { holdAt } from "@/test/interruptions";
import { program } from "@/test/natural";
import { until } from "@/test/process";
import { backUp } from "./backup";
import { framed, readBackup } from "./backup-file";
import { readMigrations } from "./load-tables";
import { checkBackup, restore } from "./restore";

const admin = { username: "ADMIN", channel: "command", systemUser: "test" };
const newFile = () => join(scratchFolder(), "backup.paceline");
const restoreInto = async ({ runtime }, file, options?) =>
  restore(runtime, admin, await checkBackup(file), options);
const sources = { "MAIN.NSP": program("WRITE 'one'"), "sub/ÄPFEL.NST": "tab\there \\N \\.\r\n" };

const waitsForJournals = async ({ query }) =>
  (await query("select from pg_locks where relation = 'journals'::regclass and not granted")).length > 0;

async function written(parts) {
  const file = newFile();
  writeFileSync(file, gzipSync(await buffer(framed(parts))));
  return file;
}

/** As a bank's database would be: its owner is no superuser, and is held by row security. */
async function installationOfPlainOwner() {
  const name = `owner_${randomUUID().slice(0, 8)}`;
  const server = new pg.Client(`${inject("postgres")}/postgres`);
  await server.connect();
  await server.query(`create role ${name} login`);
  await server.query(`create database ${name} owner ${name}`);
  const DATABASE_URL = `${inject("postgres").replace("paceline@", `${name}@`)}/${name}`;
  const runtime = await openRuntime(loadConfig({ PACELINE_HOME: scratchFolder(), DATABASE_URL }));
  onTestFinished(async () => {
    await runtime.close();
    await server.query(`drop database ${name} with (force)`).finally(() => server.end());
  });
  return {
    runtime,
    call: callerOf(runtime, admin),
    query: async (text) => (await runtime.pool.query(text)).rows,
  };
}

test("a backup taken during a run restores for a plain owner in another data folder, and the run ends there", async () => {
  const shop = await newApplication(sources, { exitSeconds: 7 });
  shop.write("DEVELOPMENT", { "MAIN.NSP": program("WRITE 'one and a half'") });
  const sent = await shop.release("DEVELOPMENT", "TEST", "*,*", {
    workFile: true,
    workFileFormat: "package",
  });
  await shop.call("archive.setRetention", { application: "SHOP", keepVersions: 1, keepDays: 0 });
  const archive = await shop.release("CONTROL", "ARCHIVE");
  shop.write("DEVELOPMENT", { "MAIN.NSP": program("WRITE 'two'"), "run.sh": "not under control yet" });
  chmodSync(join(shop.folder("DEVELOPMENT"), "run.sh"), 0o750);
  const { name } = await shop.propose("DEVELOPMENT", "TEST", "MAIN,P");
  await shop.call("event.authorize", { event: name });
  const hold = await holdAt(shop, "event.step 5");
  const run = shop.submit(name);
  await hold.reached();

  const file = newFile();
  const backup = backUp(shop.runtime, admin, file);
  await until(async () => existsSync(file) || (await waitsForJournals(shop)));
  await hold.letGo();
  await Promise.all([backup, run]);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  for (const each of ["locations", "archives", "work-files"])
    rmSync(join(shop.runtime.config.home, each), { recursive: true });

  const copy = await installationOfPlainOwner();
  const guards = `select (select count(*) from pg_constraint where contype = 'f') as keys, (select count(*) from pg_class where relforcerowsecurity) as forced,
    (select count(*) from pg_trigger where tgenabled = 'O') as triggers, (select count(*) from pg_index) as indexes`;
  const before = await copy.query(guards);
  await restoreInto(copy, file);
  expect(await copy.query(guards)).toEqual(before);
  expect(await copy.call("event.show", { event: name })).toMatchObject({ state: "started", running: "run" });
  expect(await finishTask(copy.runtime, name)).toMatchObject({ state: "completed", failure: null });
  expect((await copy.call("system.verify", {})).faults).toEqual([]);
  expect(await copy.call("archive.verify", { event: archive.name })).toMatchObject({ state: "verified" });
  await fileToSend(await copy.call("workFile.show", { event: sent.name }));
  const folder = (status) => join(copy.runtime.config.home, "locations/SHOP", status);
  expect(readFiles(folder("TEST"))).toEqual({ ...sources, "MAIN.NSP": program("WRITE 'two'") });
  expect(statSync(join(folder("DEVELOPMENT"), "run.sh")).mode & 0o777).toBe(0o750);
  expect(loadConfig({ PACELINE_HOME: copy.runtime.config.home }).exitSeconds).toBe(7);
  // New rows get new ids, and the owner can back up in turn.
  await copy.call("event.add", {
    application: "SHOP",
    from: "TEST",
    to: "PRODUCTION",
    list: "*,*",
    validate: true,
  });
  const again = newFile();
  await backUp(copy.runtime, admin, again);
  expect(await checkBackup(again)).toMatchObject({ tables: (await checkBackup(file)).tables });
});

test("no run changes files while a backup reads them", async () => {
  const shop = await newApplication(sources);
  // More than the stream holds, so that a stalled output stops the backup among the files.
  writeFileSync(join(shop.folder("DEVELOPMENT"), "big.bin"), randomBytes(12 * 2 ** 20));
  const { name } = await shop.propose("CONTROL", "TEST");
  let resume;
  const stalled = new Writable({
    highWaterMark: 1,
    write: (_chunk, _encoding, done) => (resume ? done() : (resume = done)),
  });
  const backup = backUp(shop.runtime, admin, stalled);
  await until(() => resume);
  const run = shop.approveAndSubmit(name);
  await until(() => waitsForJournals(shop));
  expect(shop.files("TEST")).toEqual({});
  resume();
  await backup;
  expect(await run).toMatchObject({ state: "completed" });
});

test("what is damaged, in use or not empty is refused with nothing changed; files outside are written only as a copy", async () => {
  const shop = await newApplication(sources);
  const outside = scratchFolder();
  await shop.call("link.set", {
    application: "SHOP",
    status: "TEST",
    location: { kind: "folder", path: outside },
  });
  await shop.release("CONTROL", "TEST");
  await shop.call("user.add", { user: "BEN" });
  const file = newFile();
  await expect(backUp(shop.runtime, { ...admin, username: "BEN" }, file)).rejects.toBeRefused(
    "right-missing",
    "administer right",
  );
  await backUp(shop.runtime, admin, file);
  await expect(backUp(shop.runtime, admin, file)).rejects.toBeRefused("file-exists", "exists already");

  const whole = readFileSync(file);
  const flipped = (bytes, at) => Buffer.from(bytes).fill(bytes[at] ^ 1, at, at + 1);
  const plain = gunzipSync(whole);
  for (const [bytes, cause] of [
    [whole.subarray(0, -9), "cut short"],
    [flipped(whole, whole.length >> 1), "damaged"],
    [gzipSync(flipped(plain, plain.indexOf("WRITE"))), "checksum does not match"],
    [gzipSync(plain.subarray(0, -37)), "cut short"],
    [Buffer.concat([whole, whole]), "follows its end"],
    [Buffer.from("PK some zip"), "not a file that"],
    [gzipSync("Paceline backup 2\n..."), "newer Paceline"],
  ]) {
    writeFileSync(`${file}.bad`, bytes);
    await expect(checkBackup(`${file}.bad`), cause).rejects.toBeRefused("bad-backup", cause);
  }
  const changed = async (change) =>
    written(
      (async function* () {
        for await (const part of readBackup(file))
          yield Buffer.isBuffer(part) ? part : { ...part, ...change(part) };
      })(),
    );
  await expect(checkBackup(await changed(() => ({ migration: 2 ** 50 })))).rejects.toBeRefused(
    "newer-format",
    "newer Paceline",
  );
  await expect(
    checkBackup(await changed(({ kind }) => kind === "file" && { path: "../out" })),
  ).rejects.toBeRefused("bad-backup", "damaged");

  const other = await (await newInstallation()).importFiles("OTHER", sources);
  await expect(restoreInto(other, file)).rejects.toBeRefused("installation-not-empty", "not empty");
  const server = await openRuntime(other.runtime.config);
  await expect(restoreInto(other, file, { replace: true })).rejects.toBeRefused("database-in-use");
  await server.close();
  const unfit = await changed(({ name }) => name === "versions" && { columns: ["id"] });
  await expect(restoreInto(other, unfit, { replace: true })).rejects.toBeRefused("restore-failed");
  expect(await other.faults()).toEqual([]);
  expect(other.files("DEVELOPMENT")).toEqual(sources);

  writeFiles(outside, { "MAIN.NSP": "newer" });
  const location = async () =>
    (await other.call("link.show", { application: "SHOP", status: "TEST" })).location.path;
  const { notes } = await restoreInto(other, file, { replace: true });
  expect([await location(), readFiles(outside)["MAIN.NSP"]]).toEqual([outside, "newer"]);
  expect(readFiles(join(/are in (.*)\.$/.exec(notes.at(-1))[1], "locations/OTHER/DEVELOPMENT"))).toEqual(
    sources,
  );
  await restoreInto(other, file, { replace: true, gather: true });
  expect(await location()).toContain(other.runtime.config.home);
  expect(await other.faults()).toEqual([]);
});

test("a backup from the first migrations is brought up to date", async () => {
  const table = (name, columns, row) => [
    { kind: "table", name, columns },
    Buffer.from(`${row.join("\t")}\n`),
  ];
  const migration = readMigrations()[1].folderMillis;
  const file = await written([
    { kind: "backup", paceline: "0.0.1", madeAt: "2026-01-01T00:00:00Z", migration, auditHead: null },
    ...table("users", ["id", "username", "name", "rights"], ["1", "ADMIN", "From of old", "{administer}"]),
  ]);
  const copy = await newInstallation();
  await restoreInto(copy, file);
  expect(await copy.call("user.me", {})).toMatchObject({ fullName: "From of old", active: true });
  expect(JSON.stringify(await copy.call("requestCode.list", {}))).toContain("CLO");
});

test("the backups that earlier versions made restore and verify", async () => {
  const folder = join(packageRoot, "test/backups");
  expect(readdirSync(folder)).not.toEqual([]);
  for (const name of readdirSync(folder)) {
    const copy = await newInstallation();
    await restoreInto(copy, join(folder, name));
    const { faults, checked } = await copy.call("system.verify", {
      head: (await checkBackup(join(folder, name))).auditHead,
    });
    expect([faults, checked.locations], name).toEqual([[], 2]);
    expect(
      (await copy.call("object.list", { application: "ORDERS", status: "PRODUCTION" })).total,
    ).toBeGreaterThan(20);
  }
});
