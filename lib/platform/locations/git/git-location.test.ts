import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { callerOf } from "@/lib/assembly/operations/caller";
import { scratchFolder } from "@/test/files";
import { newApplication } from "@/test/installation";
import { failAt, holdAt } from "@/test/interruptions";
import { runPaceline, startPaceline } from "@/test/process";
import { newRepository } from "@/test/repository";
import { findingsOf, program, reportOf } from "@/test/sources";

const first = { "MAIN.NSP": "WRITE 'eins'\r\nEND\r\n", 'sub "ä"/OTHER.NSP': program("other") };

async function shopIn(status, more = {}) {
  const repository = newRepository();
  const shop = await newApplication(first, { repositories: [repository.path] });
  const location = { kind: "git", repository: repository.path, ...more };
  await shop.call("link.set", { application: "SHOP", status, location });
  return { shop, repository };
}

async function approved(shop, text) {
  shop.write("DEVELOPMENT", { "MAIN.NSP": program(text) });
  const { name } = await shop.propose("DEVELOPMENT", "TEST", "MAIN,P");
  await shop.call("event.authorize", { event: name });
  return name;
}

function hook(folder, name, script) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
}

test("an event is one commit and its undo another, byte for byte, whatever the user's own git would do", async () => {
  const home = scratchFolder();
  writeFileSync(join(home, ".gitconfig"), `[core]\nautocrlf = input\nhooksPath = ${home}\n`);
  for (const name of ["pre-push", "pre-receive", "reference-transaction"]) hook(home, name, "exit 1");
  vi.stubEnv("HOME", home);
  onTestFinished(() => void vi.unstubAllEnvs());
  const { shop, repository } = await shopIn("TEST", { folder: "apps/shop/" });
  repository.commit("main", { "README.md": "Ours", ".gitattributes": "* text=auto\n" });

  const event = await shop.release("CONTROL", "TEST");
  expect(repository.files("main:apps/shop")).toEqual(first);
  expect(event.commits).toMatchObject([{ purpose: "deploy", commit: repository.head("main") }]);
  repository.commit("main", { "README.md": "Outside the folder, so no drift" });
  const second = await shop.submit(await approved(shop, "two"));
  await shop.undo(second.name);
  expect(repository.files("main:apps/shop")).toEqual(first);
  expect(repository.subjects("main").slice(1)).toEqual([
    `${event.name}: 2 objects, CONTROL → TEST`,
    "By hand",
    `${second.name}: 1 object, DEVELOPMENT → TEST`,
    `Undo ${second.name}`,
  ]);
  rmSync(join(shop.env.PACELINE_HOME, "git"), { recursive: true });
  expect(await shop.faults()).toEqual([]);
  await shop.undo(event.name);
  expect(Object.keys(repository.files("main"))).toEqual([".gitattributes", "README.md"]);
});

test("a remote that has moved on is drift, and one that is away or refuses leaves the event resumable", async () => {
  const { shop, repository } = await shopIn("TEST");
  await shop.release("CONTROL", "TEST");
  const event = await approved(shop, "two");
  const theirs = repository.commit("main", { "STRAY.NSP": program("stray") });
  const stopped = await shop.submit(event);
  expect(stopped.failure).toMatch(/has moved on: STRAY.NSP changed/);
  expect(await shop.faults()).toEqual([expect.stringMatching(/#main\/STRAY.NSP was not put there/)]);
  await shop.call("event.waive", { event, code: "drift", object: "MAIN", reason: "Known" });

  renameSync(repository.path, `${repository.path}.away`);
  expect((await shop.submit(event)).failure).toMatch(/cannot be reached/);
  renameSync(`${repository.path}.away`, repository.path);
  hook(join(repository.path, "hooks"), "pre-receive", "echo closed for the night; exit 1");
  expect(await shop.submit(event)).toMatchObject({
    state: "started",
    failure: expect.stringMatching(/refused the commit.*closed for the night/),
  });
  rmSync(join(repository.path, "hooks/pre-receive"));

  // Somebody pushes between the last check and Paceline's own push.
  const hold = await holdAt(shop, "event.step 5");
  const running = shop.submit(event);
  await hold.reached();
  const late = repository.commit("main", { "MAIN.NSP": program("late") });
  await hold.letGo();
  expect((await running).failure).toMatch(/never forces/);
  expect(repository.head("main")).toBe(late);
  expect((await shop.submit(event)).failure).toMatch(/MAIN.NSP is not what Paceline put in TEST/);
  repository.git("update-ref", "refs/heads/main", theirs);
  expect(await shop.submit(event)).toMatchObject({ state: "completed" });
  expect(repository.git("rev-parse", "main^")).toBe(theirs);

  repository.commit("main", { "STRAY.NSP": program("again") });
  await expect(shop.undo(event)).rejects.toBeRefused("undo-meets-drift", /has moved on \(drift\): STRAY.NSP/);
  await shop.undo(event, { overwriteDrift: "Known" });
  expect(repository.files("main")).toEqual({ ...first, "STRAY.NSP": program("again") });
});

test("a kill or a failure after the push makes no second commit, and a release backs the first out", async () => {
  const { shop, repository } = await shopIn("TEST");
  await shop.release("CONTROL", "TEST");
  const event = await approved(shop, "two");
  for (const [moment, verb, commits] of [
    ["event.step 6", "submit", 2],
    ["event.undone", "undo", 3],
  ]) {
    const hold = await holdAt(shop, moment);
    const killed = startPaceline(shop.env, ["event", verb, event]);
    await hold.reached(killed.ended);
    await killed.kill();
    await hold.letGo();
    const pushed = repository.head("main");
    expect(await runPaceline(shop.env, ["verify"])).toMatchObject({ status: 0 });
    expect(repository.subjects("main")).toHaveLength(commits);
    expect((await shop.show(event)).commits.at(-1).commit).toBe(pushed);
  }
  expect(await shop.show(event)).toMatchObject({ state: "backed-out", locked: false });

  const failing = await approved(shop, "three");
  await failAt(shop, "event.step 6");
  expect((await shop.submit(failing)).failure).toMatch(/its commit has been pushed/);
  await shop.finish((await shop.call("event.release", { event: failing })).name);
  expect(repository.subjects("main").slice(4)).toEqual([`Back out the unfinished deploy of ${failing}`]);
  expect(repository.files("main")).toEqual(first);
  expect(await shop.faults()).toEqual([]);
});

test("an origin gives a branch or commit, which the plan records, and an old branch is a regression", async () => {
  const { shop, repository } = await shopIn("DEVELOPMENT");
  await shop.release("CONTROL", "DEVELOPMENT");
  const start = repository.head("main");
  const feature = repository.commit("feature/vat", { "MAIN.NSP": program("vat") }, start);
  const other = repository.commit("other", { "MAIN.NSP": program("other") }, start);
  const route = { application: "SHOP", from: "DEVELOPMENT", to: "CONTROL" };
  expect((await shop.call("object.changes", { ...route, ref: "feature/vat" })).edited).toBe(1);
  expect((await shop.call("object.changes", route)).edited).toBe(0);

  const { name } = await shop.propose("DEVELOPMENT", "TEST", "*,*", { ref: "feature/vat" });
  repository.commit("feature/vat", { "MAIN.NSP": program("after validation") });
  const taken = await shop.approveAndSubmit(name);
  expect(taken.commits).toMatchObject([{ purpose: "origin", commit: feature }]);
  expect(reportOf(taken)).toMatch(new RegExp(`commit ${feature}[^]*MAIN.NSP was edited`));
  expect(shop.files("TEST")["MAIN.NSP"]).toBe(program("vat"));

  const stale = await shop.propose("DEVELOPMENT", "TEST", "MAIN,P", { ref: other.slice(0, 10) });
  expect([stale.commits[0].commit, ...findingsOf(stale)]).toEqual([other, "regression MAIN"]);
  expect(findingsOf(await shop.propose("DEVELOPMENT", "TEST", "MAIN,P", { ref: "feature/vat" }))).toEqual([]);
  await expect(shop.propose("DEVELOPMENT", "TEST", "*,*", { ref: "gone" })).rejects.toBeRefused(
    "no-ref",
    /no branch, tag or commit gone/,
  );
  await expect(shop.propose("TEST", "PRODUCTION", "*,*", { ref: "main" })).rejects.toBeRefused(
    "ref-not-allowed",
    /cannot take main/,
  );
  await shop.undo(name);

  const moved = await shop.release("DEVELOPMENT", "TEST", "OTHER,P", { transfer: "move" });
  expect(Object.keys(repository.files("main"))).toEqual(["MAIN.NSP"]);
  await shop.undo(moved.name);
  expect(repository.files("main")).toEqual(first);

  const file = { application: "SHOP", status: "DEVELOPMENT", name: "MAIN", type: "P" };
  const { hash } = await shop.call("editor.open", file);
  await shop.call("editor.save", { ...file, hash, text: "END\n" });
  expect(repository.files("main")).toEqual({ ...first, "MAIN.NSP": "END\r\n" });
  expect(await shop.faults()).toEqual([]);
});

test("a browser may name only a listed repository, and nobody a credential or an option", async () => {
  const { shop, repository } = await shopIn("TEST");
  const browser = callerOf(shop.runtime, { username: "ADMIN", channel: "web" });
  const link = (location, call = shop.call) =>
    call("link.set", {
      application: "SHOP",
      status: "PRODUCTION",
      location: { kind: "git", repository: repository.path, branch: "live", ...location },
    });
  await expect(link({ repository: newRepository().path }, browser)).rejects.toBeRefused(
    "not-listed-by-operator",
    /has not listed it/,
  );
  expect((await link({}, browser)).shownAs).toBe(`${repository.path}#live`);
  for (const [location, refusal] of [
    [{ branch: "--force" }, /may not start with -/],
    [{ branch: "a:b" }, /git allows no/],
    [{ repository: "--version" }, /give a full path/],
    [{ folder: "../up" }, /leads out/],
    [{ branch: "main", folder: "sub" }, /Another link has/],
    [{ repository: `${repository.path}.none` }, /cannot be reached/],
  ])
    await expect(link(location)).rejects.toThrow(refusal);
  await expect(shop.propose("DEVELOPMENT", "TEST", "*,*", { ref: "--all" })).rejects.toBeRefused(
    "bad-input",
    /may not start/,
  );
});
