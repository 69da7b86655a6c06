import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { seeded } from "@/bench/random";
import { eventsWithTasks } from "@/lib/release/runner/runner";
import { readFiles, scratchFolder } from "./files";
import { newEmbeddedInstallation } from "./installation";
import { startPaceline, until } from "./process";
import { newRepository } from "./repository";
import { program } from "./sources";

// The seed fixes the work, the victim and the delay. Where in the work that falls is up to the machine.
const ROUNDS = Number(process.env.PACELINE_CRASH_ROUNDS ?? 6);
const works = ["release", "undo", "import", "archive", "release"];
const victims = ["command", "worker", "postgres"];

const edition = (text) =>
  Object.fromEntries(
    Array.from({ length: 30 }, (_, at) => [`part-${at % 4}/P${at}.NSP`, program(`${text} ${at}`)]),
  );

test("a kill at any instant leaves all or nothing", { timeout: 120_000 + ROUNDS * 30_000 }, async () => {
  const quiet = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => quiet.mockRestore());
  const [random, repository] = [seeded(9), newRepository()];
  const site = await newEmbeddedInstallation({ repositories: [repository.path] });
  const { call, query, runtime, env } = site;
  const inGit = await site.importFiles("IN-GIT", edition("first"));
  await call("link.set", {
    application: "IN-GIT",
    status: "TEST",
    location: { kind: "git", repository: repository.path },
  });
  const shops = [
    await site.importFiles("SHOP", edition("first")),
    { ...inGit, files: () => repository.files("main") },
  ];
  for (const shop of shops) {
    await shop.release("CONTROL", "TEST");
    await call("archive.setRetention", { application: shop.application, keepVersions: 1, keepDays: 0 });
  }
  const authorized = async (shop, from, to) =>
    (await call("event.authorize", { event: (await shop.propose(from, to)).name })).name;
  const tally = {};

  /** Starts the work, kills the victim a moment into it, and restarts. */
  async function crash(victim, args, queue) {
    const connections = async () =>
      (await query("select pid from pg_stat_activity where application_name = 'paceline'")).map(
        ({ pid }) => pid,
      );
    const before = await connections();
    const byWorker = victim === "worker" && queue;
    const child = startPaceline(env, byWorker ? ["worker"] : args);
    await until(
      async () =>
        child.child.exitCode !== null ||
        (byWorker ? child.printed() !== "" : (await connections()).some((pid) => !before.includes(pid))),
    );
    if (byWorker) await queue();
    await sleep(random.below(random.below(2) ? 250 : 700));
    if (victim === "postgres") {
      const pidFile = join(env.PACELINE_HOME, "database", "data", "postmaster.pid");
      const postmaster = () => Number.parseInt(readFileSync(pidFile, "utf8"));
      const [killed, backends] = [postmaster(), await query("select pid from pg_stat_activity")];
      for (const pid of [killed, ...backends.map(({ pid }) => pid)]) {
        try {
          process.kill(pid, "SIGKILL");
        } catch {
          // It has ended by itself.
        }
      }
      await child.ended;
      await until(() =>
        query("select").then(
          () => postmaster() !== killed,
          () => false,
        ),
      );
    } else await child.kill();
    // A killed process's commit may still be on its way.
    await until(
      async () =>
        (
          await query(
            "select from pg_stat_activity where state <> 'idle' and backend_type = 'client backend' and pid <> pg_backend_pid()",
          )
        ).length === 0,
    );
    const unfinished = await eventsWithTasks(runtime.db);
    for (const { name } of unfinished) await shops[0].finish(name);
    return unfinished.length > 0;
  }

  for (let round = 0; round < ROUNDS; round++) {
    const [work, victim, shop] = [
      works[round % works.length],
      victims[round % victims.length],
      shops[random.below(2)],
    ];
    const [said, files, held] = [
      `round ${round}: ${work} in ${shop.application}, killing the ${victim}`,
      edition(`round ${round}`),
      shop.files("TEST"),
    ];
    let resumed = false;
    let done;
    if (work !== "import") shop.write("DEVELOPMENT", files);
    if (work === "import") {
      const application = `NEW-${round}`;
      await crash(victim, ["import", scratchFolder(files), "--app", application]);
      done = (await call("application.list", {})).some(({ name }) => name === application);
      if (!done) await site.importFiles(application, files);
      expect(readFiles(join(env.PACELINE_HOME, "locations", application, "DEVELOPMENT")), said).toEqual(
        files,
      );
      expect((await call("object.list", { application })).total, said).toBe(30);
    } else if (work === "release") {
      const event = await authorized(shop, "DEVELOPMENT", "TEST");
      resumed = await crash(victim, ["event", "submit", event], () => call("event.submit", { event }));
      const { state, failure, locked } = await shop.show(event);
      done = state === "completed";
      expect([state, failure, locked, shop.files("TEST")], said).toEqual([
        done ? "completed" : "authorized",
        null,
        false,
        done ? files : held,
      ]);
      if (!done) await shop.submit(event);
    } else if (work === "undo") {
      const { name: event } = await shop.release("DEVELOPMENT", "TEST");
      resumed = await crash(victim, ["event", "undo", event], () => call("event.undo", { event }));
      const { undoneAt, failure, locked } = await shop.show(event);
      done = undoneAt !== null;
      expect([failure, locked, shop.files("TEST")], said).toEqual([null, false, done ? held : files]);
    } else {
      await shop.release("DEVELOPMENT", "TEST");
      const event = await authorized(shop, "CONTROL", "ARCHIVE");
      const finalizes = random.below(2) === 1;
      if (finalizes) await shop.submit(event);
      const operation = finalizes ? "archive.finalize" : "event.submit";
      resumed = await crash(victim, [...operation.split("."), event], () => call(operation, { event }));
      if ((await shop.show(event)).state === "authorized") await shop.submit(event);
      const { state, unloaded, archived } = await call("archive.show", { event });
      done = finalizes ? state === "finalized" : resumed;
      expect(archived, said).toBe(state === "finalized" ? unloaded : 0);
      expect((await call("archive.verify", { event })).unloaded, said).toBeGreaterThan(0);
      if (state !== "finalized") await shop.finish((await call("archive.finalize", { event }), event));
    }
    expect(await site.faults(), said).toEqual([]);
    const outcome = `${work}, ${resumed ? "killed while it ran" : done ? "done" : "not begun"}`;
    tally[outcome] = (tally[outcome] ?? 0) + 1;
  }
  if (process.env.PACELINE_CRASH_ROUNDS) console.log(tally);
});
