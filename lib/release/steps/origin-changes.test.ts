import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";
import { lines, namesOf, program } from "@/test/natural";
import { runPaceline } from "@/test/process";
import { newRepository } from "@/test/repository";

const application = "SHOP";
const files = {
  "BANNER.NSC": lines("WRITE 'banner'"),
  "MAIN.NSP": program("INCLUDE BANNER"),
  "OLD.NSP": program("INCLUDE BANNER"),
};
const changesOf = async ({ call }, event) =>
  (await call("event.originChanges", { event })).items.map(({ path, how }) => `${path} ${how}`).sort();

test("a waiting event tells of files that were edited, removed or added since its plan", async () => {
  const shop = await newApplication(files);
  const { name: event } = await shop.propose("DEVELOPMENT", "TEST", "*,P");
  expect(await changesOf(shop, event)).toEqual([]);
  shop.write("DEVELOPMENT", {
    "MAIN.NSP": program("mended"),
    "NEW.NSP": program("new"),
    "BANNER.NSC": "not listed",
  });
  shop.remove("DEVELOPMENT", "OLD.NSP");
  expect(await changesOf(shop, event)).toEqual(["MAIN.NSP edited", "NEW.NSP added", "OLD.NSP removed"]);
  for (const verb of ["show", "authorize"])
    expect((await runPaceline(shop.env, ["event", verb, event])).stderr).toContain(
      "DEVELOPMENT has moved on since this plan was made: MAIN.NSP was edited",
    );

  expect((await shop.call("event.validate", { event })).state).toBe("validated");
  expect(await changesOf(shop, event)).toEqual([]);
});

test("for an origin in git, that is the branch as it is now", async () => {
  const repository = newRepository();
  const shop = await newApplication(files, { repositories: [repository.path] });
  repository.commit("main", files);
  await shop.call("link.set", {
    application,
    status: "DEVELOPMENT",
    location: { kind: "git", repository: repository.path, branch: "main" },
  });
  const { name: event } = await shop.propose("DEVELOPMENT", "TEST", "MAIN,P");
  repository.commit("main", { "OLD.NSP": program("another object") });
  expect(await changesOf(shop, event)).toEqual([]);
  repository.commit("main", { "MAIN.NSP": program("mended") });
  expect(await changesOf(shop, event)).toEqual(["MAIN.NSP edited"]);
});

test("a deleted file is reported until it is retired, and no expansion brings it back", async () => {
  const shop = await newApplication(files);
  await shop.release("CONTROL", "TEST");
  await shop.release("TEST", "PRODUCTION");
  shop.remove("DEVELOPMENT", "OLD.NSP");
  const changes = async () => (await runPaceline(shop.env, ["object", "changes", application])).stdout;
  expect(await changes()).toMatch(/OLD +P +deleted/);
  expect(
    JSON.parse((await runPaceline(shop.env, ["--json", "object", "changes", application])).stdout),
  ).toEqual([
    {
      name: "OLD",
      type: "P",
      path: "OLD.NSP",
      version: 1,
      destinationVersion: 1,
      edited: false,
      change: "deleted",
    },
  ]);
  const expanded = async (from, to) => namesOf(await shop.propose(from, to, "BANNER,C", { expand: "users" }));
  // As long as TEST runs it, it must be rebuilt with the others.
  expect(await expanded("DEVELOPMENT", "TEST")).toContain("OLD");

  await shop.release("PRODUCTION", "RETIRE", "OLD,P");
  expect(await expanded("TEST", "PRODUCTION")).toEqual(["BANNER", "MAIN"]);
  await shop.release("TEST", "RETIRE", "OLD,P");
  expect(await expanded("DEVELOPMENT", "TEST")).toEqual(["BANNER", "MAIN"]);
  await shop.release("CONTROL", "RETIRE", "OLD,P");
  expect(await changes()).toBe("Nothing differs.\n");
  for (const to of ["TEST", "CONTROL"]) expect(await expanded("DEVELOPMENT", to)).toEqual(["BANNER", "MAIN"]);
});
