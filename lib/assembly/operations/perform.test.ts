import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "@/test/files";
import { newApplication, newInstallation } from "@/test/installation";
import { program } from "@/test/sources";
import { callerOf } from "./caller";
import { operations } from "./registry";

const files = { "MAIN.NSP": program("one") };

test("every operation checks its right before it looks at its input", async () => {
  const { runtime, call, as } = await newInstallation();
  await call("user.add", { user: "DORA" });
  const stranger = callerOf(runtime, { username: null, channel: "web" });
  const open = operations.filter(({ right }) => right === "none").map(({ name }) => name);
  expect(open).toEqual(["setup.show", "passwordLink.show", "passwordLink.redeem"]);
  for (const { name, right } of operations.filter(({ right }) => right !== "none")) {
    await expect(stranger(name, {}), name).rejects.toMatchObject({ kind: "unauthenticated" });
    if (right !== "sign-in")
      await expect(as("DORA")(name, {}), name).rejects.toBeRefused("right-missing", `the ${right} right`);
  }
});

test("of two edits to the same revision of a record, one is saved and the other is a conflict", async () => {
  const shop = await newApplication(files);
  const { name: event } = await shop.propose("CONTROL", "TEST");
  await shop.call("group.set", { group: "RELEASE" });
  const application = "SHOP";
  for (const [operation, record, field] of [
    ["application.modify", { application }, "title"],
    ["link.set", { application, status: "TEST" }, "library"],
    ["path.set", { application, from: "CONTROL", to: "TEST", approvals: 2 }, "none"],
    ["event.modify", { event }, "description"],
    ["user.modify", { user: "ADMIN" }, "fullName"],
    ["group.set", { group: "RELEASE" }, "description"],
  ]) {
    const edits = ["A", "B"].map((value) => shop.call(operation, { ...record, [field]: value, revision: 1 }));
    const outcomes = (await Promise.allSettled(edits)).map(
      ({ value, reason }) => value?.revision ?? reason.kind,
    );
    expect(outcomes.sort(), operation).toEqual([2, "conflict"]);
  }
});

test("an administrator in a browser reaches no folder that the operator has not listed", async () => {
  const [listed, outside] = [scratchFolder(), scratchFolder(files)];
  symlinkSync(outside, join(listed, "door"));
  symlinkSync(join(outside, "new"), join(listed, "dangling"));
  const shop = await newApplication(files, { folders: [listed] });
  const browser = callerOf(shop.runtime, { username: "ADMIN", channel: "web" });
  const link = (folder, call = browser) => call("link.set", { application: "SHOP", status: "TEST", folder });
  const { home } = shop.runtime.config;

  for (const folder of [
    join(outside, "new"),
    `${listed}/../elsewhere`,
    `${listed}-twin`,
    join(listed, "door", "new"),
    join(listed, "dangling"),
    "relative",
    home,
    join(home, "locations"),
    join(home, "database"),
    join(shop.folder("PRODUCTION"), "inner"),
  ]) {
    await expect(link(folder), folder).rejects.toMatchObject({ name: "Refusal" });
  }
  expect(existsSync(join(outside, "new"))).toBe(false);
  await expect(browser("import.path", { source: outside })).rejects.toBeRefused(
    "local-only",
    "only from the command line",
  );
  await expect(browser("import.upload", { upload: "../config.json", fileName: "a.zip" })).rejects.toBeRefused(
    "bad-input",
    "upload:",
  );
  await expect(browser("user.setPassword", { user: "ADMIN", password: "0123456789" })).rejects.toBeRefused(
    "local-only",
    "only from the command line",
  );

  expect((await link(join(listed, "test"))).location.path).toBe(join(listed, "test"));
  expect((await link(outside, shop.call)).location.path).toBe(outside);
  await expect(link(join(home, "database"), shop.call)).rejects.toBeRefused(
    "folder-not-allowed",
    "Paceline's own data",
  );
});
