import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { newApplication, newInstallation } from "@/test/installation";

const files = { "MAIN.NSP": "WRITE 'one'\nEND\n" };
const application = "SHOP";

test("a copy has the settings, links and paths of its original, and folders of its own", async () => {
  const shop = await newApplication(files);
  await shop.call("application.modify", {
    application,
    title: "Shop",
    keywords: ["retail", "Retail", "web shop"],
  });
  await shop.call("path.set", {
    application,
    from: "TEST",
    to: "PRODUCTION",
    separateAuthority: true,
    approvals: 2,
    description: "Two pairs of eyes",
  });
  await shop.call("application.copy", { application, to: "outlet" });

  const copy = await shop.call("application.show", { application: "OUTLET" });
  expect(copy).toMatchObject({ title: "Shop", keywords: ["RETAIL", "WEB_SHOP"] });
  expect(copy.paths.find(({ from, to }) => from === "TEST" && to === "PRODUCTION")).toMatchObject({
    separateAuthority: true,
    approvals: 2,
    description: "Two pairs of eyes",
  });
  expect(
    copy.statuses.filter(({ link, objects }) => objects === 0 && link?.location.path.includes("/OUTLET/")),
  ).toHaveLength(4);
  expect((await shop.call("application.list", { search: "web shop" })).map(({ name }) => name)).toEqual([
    "OUTLET",
    "SHOP",
  ]);
  await expect(shop.call("application.copy", { application, to: "OUTLET" })).rejects.toMatchObject({
    kind: "conflict",
    field: "to",
  });
});

test("an approval outlives the renaming of its application and its status, and import makes the usual status again", async () => {
  const shop = await newApplication(files);
  const { name } = await shop.propose("CONTROL", "TEST");
  await shop.call("event.authorize", { event: name });
  await shop.call("application.rename", { application, to: "STORE" });
  await shop.call("status.rename", { status: "TEST", to: "QA" });
  expect(await shop.submit(name)).toMatchObject({ state: "completed", application: "STORE", to: "QA" });
  expect(shop.files("TEST")).toEqual(files);

  await shop.importFiles("SHOP", files);
  expect((await shop.call("link.show", { application, status: "TEST" })).location.path).toMatch(
    /SHOP-2\/TEST$/,
  );
  expect((await shop.call("system.verify", {})).faults).toEqual([]);
});

test("a rename waits until config.json treats the old and the new name alike", async () => {
  const applications = ["SHOP", "STORE"];
  const { call } = await newInstallation({
    compile: {
      "3COS": [
        { applications: ["OLD*"], skip: true },
        { applications, command: ["true"], output: "{name}" },
      ],
    },
    webhooks: { CHAT: { url: "http://localhost/unused", secretVariable: "UNUSED", applications } },
    systemFiles: {
      fdic: { dbid: 1, fnr: 1, statuses: { QA: { dbid: 1, fnr: 2 }, UAT: { dbid: 1, fnr: 2 } } },
    },
  });
  await call("application.add", { application });
  await expect(call("application.rename", { application, to: "OLD-SHOP" })).rejects.toBeRefused(
    "named-in-configuration",
    "compile.3COS.applications of rule 1",
    "compile.3COS.applications of rule 2",
    "webhooks.CHAT.applications",
  );
  expect((await call("application.rename", { application, to: "STORE" })).name).toBe("STORE");

  await call("status.add", { status: "QA", type: "test" });
  await expect(call("status.rename", { status: "QA", to: "TRIAL" })).rejects.toBeRefused(
    "named-in-configuration",
    "systemFiles.fdic.statuses",
  );
  expect((await call("status.rename", { status: "QA", to: "UAT" })).name).toBe("UAT");
});

test("an application is purged only when nothing of it is deployed or needed, and the purge is a record", async () => {
  const shop = await newApplication(files);
  const purge = (confirm = "shop") => shop.call("application.purge", { application, confirm });
  await shop.release("CONTROL", "TEST");
  await expect(purge("")).rejects.toMatchObject({ field: "confirm" });
  await expect(purge()).rejects.toBeRefused("status-holds-objects", "TEST", "1");
  await shop.release("TEST", "RETIRE");
  await shop.call("application.add", { application: "FRONT", stepApplications: [application] });
  await expect(purge()).rejects.toBeRefused("application-in-use", "FRONT");
  await shop.call("application.modify", { application: "FRONT", stepApplications: [] });

  expect(await purge()).toEqual({ name: "SHOP", versions: 1, events: 3 });
  expect(shop.files("DEVELOPMENT")).toEqual(files);
  expect((await shop.call("audit.list", { application, limit: 1 })).items[0].action).toBe(
    "application.purged",
  );
  expect((await shop.call("system.verify", {})).faults).toEqual([]);
  await expect(shop.query("delete from placements")).rejects.toThrow("never removed");
});

test("a second test status is set up by copying, and taken down again", async () => {
  const { call, release } = await newApplication(files);
  await call("status.copy", { status: "TEST", to: "UAT" });
  const link = await call("link.copy", { application, status: "TEST", toStatus: "UAT" });
  await call("path.copy", { application, from: "CONTROL", to: "TEST", newFrom: "CONTROL", newTo: "UAT" });
  await expect(
    call("path.copy", { application, from: "CONTROL", to: "TEST", newFrom: "CONTROL", newTo: "UAT" }),
  ).rejects.toBeRefused("path-exists");
  await expect(call("status.modify", { status: "UAT", type: "development" })).rejects.toBeRefused(
    "status-in-use",
    "SHOP",
  );
  await release("CONTROL", "UAT");

  await expect(call("link.purge", { application, status: "UAT" })).rejects.toBeRefused(
    "status-holds-objects",
    "UAT",
    "1",
  );
  await call("path.copy", { application, from: "TEST", to: "RETIRE", newFrom: "UAT", newTo: "RETIRE" });
  await release("UAT", "RETIRE");
  await call("link.purge", { application, status: "UAT" });
  expect(
    (await call("application.show", { application })).paths.filter(({ from, to }) =>
      [from, to].includes("UAT"),
    ),
  ).toEqual([]);
  expect(existsSync(link.location.path)).toBe(true);

  await expect(call("status.purge", { status: "UAT" })).rejects.toBeRefused("status-in-use");
  await expect(call("status.rename", { status: "CONTROL", to: "VAULT" })).rejects.toBeRefused(
    "built-in",
    "built in",
  );
  await call("status.add", { status: "SPARE", type: "test" });
  expect((await call("status.purge", { status: "SPARE" })).name).toBe("SPARE");
});

test("anything is found by a part of its name, its description or a keyword, and users only by administrators", async () => {
  const shop = await newApplication({ ...files, "DOMAIN.NSN": "END\n" });
  await shop.call("user.add", { user: "MAINE" });
  await shop.call("path.set", { application, from: "TEST", to: "PRODUCTION", keywords: ["sox"] });
  const find = async (text, user = "ADMIN") =>
    (await shop.as(user)("system.find", { text })).map(({ kind, name }) => `${kind} ${name}`);
  expect(await find("main")).toEqual(["object MAIN", "object DOMAIN", "status MAINTENANCE", "user MAINE"]);
  expect(await find("main", "MAINE")).toEqual(["object MAIN", "object DOMAIN", "status MAINTENANCE"]);
  expect(await find("sox")).toEqual(["path TEST → PRODUCTION"]);
  expect(await find("%")).toEqual([]);
});
