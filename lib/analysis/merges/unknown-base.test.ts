import { expect, test } from "vitest";
import { newApplication, newInstallation } from "@/test/installation";
import { runPaceline } from "@/test/process";
import { findingsOf } from "@/test/sources";

const text = (...lines) => [...lines.map((line) => `WRITE '${line}'`), "END", ""].join("\n");
const main = (...lines) => ({ "MAIN.NSP": text(...lines) });
const application = "SHOP";
const file = { application, status: "DEVELOPMENT", name: "MAIN", type: "P" };

async function openEntrance({ call }, status, ...destinations) {
  await call("link.set", { application, status });
  for (const to of destinations)
    await call("path.set", { application, from: status, to, authorizers: ["ADMIN"] });
}

async function incorporate(shop, to, files) {
  await openEntrance(shop, "INCORPORATION", to);
  shop.write("INCORPORATION", files);
  return shop.release("INCORPORATION", to);
}

const changes = async (shop, to) =>
  (await shop.call("object.changes", { application, from: "DEVELOPMENT", to, all: true })).items.map(
    ({ name, change }) => `${name} ${change}`,
  );

test("development is imported and a different production incorporated: each difference is a conflict", async () => {
  const shop = await newApplication({ ...main("a", "unreleased", "b", "c"), "SAME.NSP": text("same") });
  await incorporate(shop, "TEST", { ...main("a", "b", "c", "fix"), "SAME.NSP": text("same") });
  expect(await changes(shop, "TEST")).toEqual(["MAIN changed", "SAME unchanged"]);

  const event = await shop.propose("DEVELOPMENT", "TEST");
  expect(event.findings).toMatchObject([
    { code: "regression", message: expect.stringContaining("was not made from version 2") },
  ]);
  const run = (...args) => runPaceline(shop.env, ["merge", event.name, ...args]);
  expect(await run()).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("<<<<<<< mine: DEVELOPMENT\nWRITE 'unreleased'\n=======\n>>>>>>> theirs"),
    stderr: expect.stringContaining("It is not known what the two were made from"),
  });
  expect(shop.files("DEVELOPMENT")).toMatchObject(main("a", "unreleased", "b", "c"));

  expect((await run("--take", "both")).status).toBe(0);
  await shop.approveAndSubmit(event.name);
  expect(shop.files("TEST")).toMatchObject(main("a", "unreleased", "b", "c", "fix"));

  // From here on the two have a history.
  await shop.release("CONTROL", "MAINTENANCE", "MAIN,P");
  shop.write("MAINTENANCE", main("A", "unreleased", "b", "c", "fix"));
  await shop.release("MAINTENANCE", "TEST");
  expect(await changes(shop, "TEST")).toContain("MAIN behind");
  expect(await shop.call("merge.show", { ...file, version: 4 })).toMatchObject({
    baseVersion: 3,
    conflicts: 0,
  });
});

test("an incorporated version does not pass for a successor of the imported one", async () => {
  const shop = await newApplication(main("unreleased"));
  await shop.release("DEVELOPMENT", "TEST");
  await incorporate(shop, "CONTROL", main("live"));
  expect(findingsOf(await shop.propose("CONTROL", "TEST"))).toEqual(["regression MAIN"]);
});

test("a second incorporation replaces the first without a finding, but a merge does not take that for its base", async () => {
  const shop = await newApplication({ "OTHER.NSP": text("other") });
  await incorporate(shop, "TEST", main("a", "unreleased", "b"));
  await shop.release("CONTROL", "DEVELOPMENT", "MAIN,P");
  expect(findingsOf(await incorporate(shop, "TEST", main("a", "b")))).toEqual([]);
  expect(await changes(shop, "TEST")).toContain("MAIN changed");
  expect(await shop.call("merge.show", { ...file, version: 2 })).toMatchObject({
    baseVersion: null,
    conflicts: 1,
    taken: 0,
  });
});

test("a neighbour's object is not taken for a change of the own one that has its name", async () => {
  const installation = await newInstallation();
  await installation.importFiles("BILLING", main("theirs"));
  const shop = await installation.importFiles(application, main("ours"));
  await shop.call("status.add", { status: "FROM_BILLING", type: "neighbour", neighbour: "BILLING" });
  await openEntrance(shop, "FROM_BILLING", "CONTROL");
  expect(findingsOf(await shop.propose("FROM_BILLING", "CONTROL"))).toEqual(["regression MAIN"]);
});

test("a version that a later one was not made from is waiting, and not behind", async () => {
  const shop = await newApplication(main("a", "b", "c"));
  await shop.release("CONTROL", "MAINTENANCE");
  shop.write("DEVELOPMENT", main("new", "b", "c"));
  await shop.release("DEVELOPMENT", "CONTROL");
  shop.write("MAINTENANCE", main("a", "b", "fix"));
  await shop.release("MAINTENANCE", "TEST");
  expect(await changes(shop, "TEST")).toEqual(["MAIN changed"]);
});

test("the command does not say that nothing differs where the origin is behind", async () => {
  const shop = await newApplication(main("a"));
  await shop.release("CONTROL", "MAINTENANCE");
  shop.write("MAINTENANCE", main("fix"));
  await shop.release("MAINTENANCE", "TEST");
  const { stdout } = await runPaceline(shop.env, ["object", "changes", "SHOP", "DEVELOPMENT", "TEST"]);
  expect(stdout).toBe("Nothing is waiting to move. TEST has a later version of 1 object.\n");
});

test("two workspaces each make an object of one name: the second is warned, and its merge drops no line", async () => {
  const shop = await newApplication({ "OTHER.NSP": text("other") });
  shop.write("MAINTENANCE", main("a", "theirs"));
  await shop.release("MAINTENANCE", "TEST");
  shop.write("DEVELOPMENT", main("mine", "a"));
  const { name: event, findings } = await shop.propose("DEVELOPMENT", "TEST", "MAIN,P");
  expect(findings).toMatchObject([{ code: "regression", severity: "warning" }]);
  expect((await runPaceline(shop.env, ["merge", event, "--take", "both"])).status).toBe(0);
  expect(shop.files("DEVELOPMENT")).toMatchObject(main("mine", "a", "theirs"));
  expect((await shop.show(event)).findings).toEqual([]);
});
