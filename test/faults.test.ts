import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { pack, toBatch } from "@/lib/platform/contents/packed";
import { commitChanges, stageChanges } from "@/lib/platform/locations/file-changes";
import { FolderLocation } from "@/lib/platform/locations/folder/folder-location";
import { hashFiles } from "@/lib/platform/locations/location";
import { newToken, startServer } from "./api";
import { readFiles, scratchFolder } from "./files";
import { newApplication, newInstallation } from "./installation";
import { holdAt } from "./interruptions";
import { pagesAreBuilt, runPaceline, startPaceline, until } from "./process";
import { program } from "./sources";

const edition = (text) => ({ "MAIN.NSP": program(text), "sub/OTHER.NSP": program(`other ${text}`) });

async function approved(shop, files) {
  shop.write("DEVELOPMENT", files);
  return (await shop.call("event.authorize", { event: (await shop.propose("DEVELOPMENT", "TEST")).name }))
    .name;
}

const mount = (...args) => spawnSync("mount", args).status === 0;

test("a full disk and a read-only one each stop a run by name, and it resumes", async ({ skip }) => {
  const disk = scratchFolder();
  if (!mount("-t", "tmpfs", "-o", "size=64k", "tmpfs", disk)) skip("Only root can mount a small disk.");
  onTestFinished(() => void spawnSync("umount", [disk]));
  const shop = await newApplication(edition("first"));
  await shop.call("link.set", { application: "SHOP", status: "TEST", folder: disk });
  await shop.release("CONTROL", "TEST");
  const large = { ...edition("second"), "LARGE.NST": "words\n".repeat(20_000) };
  const event = await approved(shop, large);

  for (const [options, cause] of [
    ["ro", "the file system is read-only"],
    ["rw", "the disk is full"],
  ]) {
    mount("-o", `remount,${options}`, disk);
    expect((await shop.submit(event)).failure).toMatch(new RegExp(`^${disk}.*${cause}`));
    expect(readFiles(disk)).toEqual(edition("first"));
  }
  mount("-o", "remount,size=1m", disk);
  expect(await shop.submit(event)).toMatchObject({ state: "completed" });
  expect([readFiles(disk), await shop.faults()]).toEqual([large, []]);
});

test("a runner that has lost its connection says so and writes nothing more, and the run resumes", async () => {
  const shop = await newApplication(edition("first"));
  await shop.release("CONTROL", "TEST");
  const event = await approved(shop, edition("second"));
  const hold = await holdAt(shop, "event.step 5");
  const { ended } = startPaceline(shop.env, ["event", "submit", event]);
  await hold.reached(ended);
  await shop.query(
    "select pg_terminate_backend(pid) from pg_stat_activity where datname = current_database() and wait_event = 'advisory'",
  );
  await hold.letGo();
  expect(await ended).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("The connection to the database was lost"),
  });
  expect(shop.files("TEST")).toMatchObject(edition("first"));

  expect(await runPaceline(shop.env, ["event", "submit", event])).toMatchObject({ status: 0 });
  expect([shop.files("TEST"), await shop.faults()]).toEqual([edition("second"), []]);
});

test("an import keeps its files if the commit arrived and its answer did not", async () => {
  const site = await newInstallation();
  const { db } = site.runtime;
  const commit = db.transaction.bind(db);
  vi.spyOn(db, "transaction").mockImplementationOnce(async (work) => {
    await commit(work);
    throw new Error("Connection terminated unexpectedly");
  });
  await expect(site.importFiles("SHOP", edition("first"))).rejects.toThrow("Connection terminated");
  expect(await site.call("application.list", {})).toMatchObject([{ name: "SHOP", objects: 2 }]);
  expect(readFiles(join(site.env.PACELINE_HOME, "locations/SHOP/DEVELOPMENT"))).toEqual(edition("first"));
});

test("a writer that was stalled and taken over can neither place nor remove a file", async () => {
  const shop = await newApplication(edition("first"));
  await shop.release("CONTROL", "TEST");
  const folder = join(shop.env.PACELINE_HOME, "locations", "SHOP", "TEST");
  const [stalled, next] = [new FolderLocation(folder), new FolderLocation(folder)];
  const after = (await hashFiles(stalled, ["MAIN.NSP"])).get("MAIN.NSP");
  const [adds, removes] = [
    { path: "STALE.NSP", before: null, after },
    { path: "MAIN.NSP", before: after, after: null },
  ];
  await stageChanges(shop.runtime.db, stalled, [adds, removes]);
  await stalled.stagedDurably();
  const taken = [{ ...adds, path: "NEXT.NSP" }];
  await stageChanges(shop.runtime.db, next, taken);

  await expect(commitChanges(shop.runtime.db, stalled, [adds])).rejects.toBeRefused("staging-gone");
  await expect(commitChanges(shop.runtime.db, stalled, [removes])).rejects.toBeRefused("staging-gone");
  await commitChanges(shop.runtime.db, next, taken);
  expect(readFiles(folder)).toEqual({ ...edition("first"), "NEXT.NSP": program("first") });
});

test("a writer whose staged files are discarded halfway places none of them, and stages no more", async () => {
  const folder = scratchFolder();
  const [writer, other] = [new FolderLocation(folder), new FolderLocation(folder)];
  const batchOf = (path) => ({
    contents: toBatch([pack(Buffer.from(path))]),
    paths: [[path]],
    executables: [],
  });
  async function* batches() {
    yield batchOf("first/A.NSP");
    await until(() => Object.keys(readFiles(folder)).length > 0);
    await other.discardStaged();
    yield batchOf("second/B.NSP");
  }
  await expect(writer.stage(batches(), 2)).rejects.toBeRefused("staging-gone");
  await expect(writer.putInPlace([], 2)).rejects.toBeRefused("staging-gone");
  expect(readdirSync(folder)).toEqual([]);
});

test.runIf(pagesAreBuilt)(
  "with two web processes and two workers, each event runs once and a killed worker's is taken over",
  async () => {
    const shop = await newApplication(edition("first"));
    const headers = { authorization: `Bearer ${await newToken(shop)}`, "content-type": "application/json" };
    const startWorker = async () => {
      const worker = startPaceline(shop.env, ["worker"]);
      await until(() => worker.printed() !== "" || worker.child.exitCode !== null);
      return worker;
    };
    const [doomed, ...webs] = await Promise.all([
      startWorker(),
      startServer(shop, 0, "--no-worker"),
      startServer(shop, 0, "--no-worker"),
    ]);
    const submit = ({ url }, event) =>
      fetch(`${url}/api/v1/event/submit`, { method: "POST", headers, body: JSON.stringify({ event }) });
    const seen = (path, event) =>
      Promise.all(
        webs.map(async ({ url }) =>
          (await fetch(`${url}/api/v1/event/${path}?event=${event}`, { headers })).json(),
        ),
      );

    const events = [await approved(shop, edition("second"))];
    const hold = await holdAt(shop, "event.step 6");
    await submit(webs[0], events[0]);
    await hold.reached(doomed.ended);
    expect(await seen("show", events[0])).toMatchObject([{ step: 5 }, { step: 5 }]);
    const others = await Promise.all([startWorker(), startWorker()]);
    await doomed.kill();
    await hold.letGo();
    await until(async () => (await seen("show", events[0])).every(({ state }) => state === "completed"));

    for (const text of ["third", "fourth", "fifth"]) {
      const event = await approved(shop, edition(text));
      events.push(event);
      expect(
        (await Promise.all(webs.map((web) => submit(web, event)))).map(({ status }) => status),
      ).toContain(200);
      expect(await seen("wait", event)).toMatchObject([{ state: "completed" }, { state: "completed" }]);
    }
    const { items } = await shop.call("audit.list", { search: "event.completed" });
    expect(
      items
        .map(({ subject }) => subject)
        .filter((name) => events.includes(name))
        .sort(),
    ).toEqual(events);
    expect([shop.files("TEST"), await shop.versions("TEST"), await shop.faults()]).toEqual([
      edition("fifth"),
      { MAIN: 5, OTHER: 5 },
      [],
    ]);
    expect(await others[0].kill("SIGTERM")).toMatchObject({ status: 0 });
  },
);
