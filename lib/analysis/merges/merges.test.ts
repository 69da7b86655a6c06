import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "@/test/files";
import { newApplication } from "@/test/installation";
import { runPaceline } from "@/test/process";
import { newRepository } from "@/test/repository";
import { findingsOf } from "@/test/sources";

const main = (first, last, end = "\n") => ({
  "MAIN.NSP": [`WRITE '${first}'`, "SKIP 1", `WRITE '${last}'`, "END", ""].join(end),
});
const file = { application: "SHOP", status: "DEVELOPMENT", name: "MAIN", type: "P" };

/** TEST and PRODUCTION hold a fix of the first line, version 2, that DEVELOPMENT has not seen. */
async function withHotFix(developed) {
  const shop = await newApplication(main("a", "z"));
  await shop.release("CONTROL", "MAINTENANCE");
  const fix = async (first) => {
    shop.write("MAINTENANCE", { "MAIN.NSP": Buffer.from(main(first, "z")["MAIN.NSP"], "latin1") });
    await shop.release("MAINTENANCE", "TEST");
  };
  await fix("fix");
  await shop.release("TEST", "PRODUCTION");
  shop.write("DEVELOPMENT", developed);
  const { name: event } = await shop.propose("DEVELOPMENT", "TEST");
  const found = async () => findingsOf(await shop.show((await shop.call("event.validate", { event })).name));
  const merge = async (version, text) => {
    const shown = await shop.call("merge.show", { ...file, version });
    await shop.call("merge.save", { ...shown, text: text ?? shown.text });
    return shown;
  };
  return { ...shop, event, fix, found, merge };
}

test("a merge keeps the file's form, and descends from both parents, but from no later fix", async () => {
  const shop = await withHotFix(main("a", "new", "\r\n"));
  expect((await shop.call("merge.list", shop)).items).toEqual([
    { name: "MAIN", type: "P", version: 2, status: "DEVELOPMENT" },
  ]);
  expect(await shop.merge(2)).toMatchObject({ baseVersion: 1, conflicts: 0, taken: 1 });
  expect(shop.files("DEVELOPMENT")).toEqual(main("fix", "new", "\r\n"));
  expect(await shop.found()).toEqual([]);

  await shop.fix("f\xfcr");
  expect(await shop.found()).toEqual(["regression MAIN"]);
  expect(await shop.merge(3)).toMatchObject({ baseVersion: 2, conflicts: 0 });
  await shop.found();
  await shop.approveAndSubmit(shop.event);
  await shop.release("TEST", "PRODUCTION");
  expect(shop.files("PRODUCTION")).toEqual(main("f\xfcr", "new", "\r\n"));
  expect(await shop.faults()).toEqual([]);
});

test("an edit in the editor keeps a merge, and a text from anywhere else does not", async () => {
  const shop = await withHotFix(main("a", "new"));
  const edit = async (last, overwrite) => {
    const { hash } = await shop.call("editor.open", file);
    await shop.call("editor.save", { ...file, hash, text: main("fix", last)["MAIN.NSP"], overwrite });
    return shop.found();
  };
  await shop.merge(2);
  expect(await edit("newer")).toEqual([]);
  expect(await edit("a stale draft", true)).toEqual(["regression MAIN"]);
  await shop.merge(2);
  shop.write("DEVELOPMENT", main("a", "saved from an old buffer"));
  expect(await shop.found()).toEqual(["regression MAIN"]);
});

test.each([
  ["both changes", main("fix", "new"), [2, 1, 3, 1]],
  ["mine alone", main("a", "new"), [1, 1, 3, 1]],
])("two versions are merged in development into a third, with %s", async (_, merged, blamed) => {
  const shop = await withHotFix(main("a", "new"));
  await shop.call("event.waive", { event: shop.event, code: "regression", object: "MAIN", reason: "Later" });
  await shop.approveAndSubmit(shop.event);
  const { name: event } = await shop.propose("TEST", "PRODUCTION");
  expect((await shop.call("merge.list", { event })).items).toMatchObject([
    { version: 2, status: "DEVELOPMENT" },
  ]);
  await shop.merge(2, merged["MAIN.NSP"]);
  await shop.release("DEVELOPMENT", "TEST");
  await shop.release("TEST", "PRODUCTION");
  expect(await shop.versions("PRODUCTION")).toEqual({ MAIN: 4 });
  const { lines } = await shop.call("object.blame", { application: "SHOP", name: "MAIN" });
  expect(lines.map(({ version }) => version)).toEqual(blamed);

  // The merge is spent: version 3 is still what it was.
  await shop.release("CONTROL", "DEVELOPMENT", "MAIN,P,3", { replace: true });
  expect((await shop.call("merge.show", { ...file, version: 2 })).merged).toBe(false);
});

test("the command shows a conflict, and saves its resolution only without marks and over the same file", async () => {
  const shop = await withHotFix(main("mine", "z"));
  const run = (...args) => runPaceline(shop.env, ["merge", shop.event, ...args]);
  const path = join(scratchFolder(), "merged.txt");
  expect(await run()).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/<<<<<<< mine: DEVELOPMENT\nWRITE 'mine'\n[^]*WRITE 'fix'\n>>>>>>> theirs/),
  });
  await run("--output", path);
  expect((await run("--resolved", path)).stderr).toContain("Line 1 is a conflict mark");
  writeFileSync(path, readFileSync(path, "utf8").replace(/^<[^]*version 2\n/, "WRITE 'both'\r\n"));
  shop.write("DEVELOPMENT", main("mine", "later"));
  expect((await run("--resolved", path)).stderr).toContain("is not the merge of MAIN.NSP, as it is now");
  shop.write("DEVELOPMENT", main("mine", "z"));
  expect((await run("--resolved", path)).status).toBe(0);
  expect(shop.files("DEVELOPMENT")).toEqual(main("both", "z"));
  expect(await shop.show(shop.event)).toMatchObject({ state: "validated", findings: [] });
});

test("a file that is too large to merge is named, and the others are merged", async () => {
  const padding = `* ${"-".repeat(70)}\n`.repeat(58_000);
  const both = (...ends) => ({ ...main(...ends), "HUGE.NSP": padding + main(...ends)["MAIN.NSP"] });
  const shop = await newApplication(both("a", "z"));
  await shop.release("CONTROL", "MAINTENANCE");
  shop.write("MAINTENANCE", both("fix", "z"));
  await shop.release("MAINTENANCE", "TEST");
  shop.write("DEVELOPMENT", both("a", "new"));
  const { name } = await shop.propose("DEVELOPMENT", "TEST");
  expect(await runPaceline(shop.env, ["merge", name])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("HUGE.NSP is larger than 4 MB"),
  });
  expect(shop.files("DEVELOPMENT")["MAIN.NSP"]).toBe(main("fix", "new")["MAIN.NSP"]);
  expect(findingsOf(await shop.show(name))).toEqual(["regression HUGE"]);
});

test("a text from before the merge does not inherit it, even if it is saved with the file's present hash", async () => {
  const shop = await withHotFix(main("a", "new"));
  await shop.merge(2);
  const { hash } = await shop.call("editor.open", file);
  await shop.call("editor.save", { ...file, hash, text: main("a", "newer")["MAIN.NSP"] });
  expect(await shop.found()).toEqual(["regression MAIN"]);
});

/** The branch "feature" was cut before the link's branch got the fix that TEST holds as version 2. */
async function withOldBranch() {
  const repository = newRepository();
  const shop = await newApplication(main("a", "z"), { repositories: [repository.path] });
  const link = (status, branch) =>
    shop.call("link.set", {
      application: "SHOP",
      status,
      location: { kind: "git", repository: repository.path, branch },
    });
  await link("DEVELOPMENT", "main");
  const start = repository.commit("main", main("a", "z"));
  repository.commit("feature", main("a", "new"), start);
  repository.commit("main", main("fix", "z"));
  await shop.release("DEVELOPMENT", "TEST");
  const merge = async (ref) => {
    const { name: event } = await shop.propose("DEVELOPMENT", "TEST", "MAIN,P", { ref });
    return { event, ...(await runPaceline(shop.env, ["merge", event])) };
  };
  return { shop, repository, link, merge };
}

test("the merge for an event from a branch is a commit to that branch", async () => {
  const { shop, repository, merge } = await withOldBranch();
  const head = repository.head("main");
  const { event, stdout } = await merge("feature");
  expect(stdout).toContain("is merged into MAIN.NSP in DEVELOPMENT (branch feature)");
  expect([repository.files("feature"), repository.head("main")]).toEqual([main("fix", "new"), head]);
  await shop.approveAndSubmit(event);
  expect(shop.files("TEST")).toEqual(main("fix", "new"));
});

test("a tag, a commit and another link's branch are not merged into", async () => {
  const { shop, repository, link, merge } = await withOldBranch();
  const head = repository.head("feature");
  repository.git("tag", "v1", head);
  for (const ref of ["v1", head])
    expect(await merge(ref)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/is no branch.*Push a branch.*--ref BRANCH/s),
    });

  const shown = await shop.call("merge.show", { ...file, version: 2, ref: "feature" });
  await link("PRODUCTION", "feature");
  for (const ref of ["feature", "refs/heads/feature"])
    await expect(shop.call("merge.save", { ...shown, ref })).rejects.toMatchObject({ kind: "forbidden" });
  expect(repository.head("feature")).toBe(head);
});
