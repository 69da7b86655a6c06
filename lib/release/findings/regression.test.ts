import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";
import { findingsOf, program } from "@/test/sources";

const main = (text) => ({ "MAIN.NSP": program(text) });

/** TEST and PRODUCTION hold a fix, version 2, that DEVELOPMENT has not seen. */
async function withHotFix(beforeFix = async () => {}) {
  const shop = await newApplication(main("one"));
  await shop.release("CONTROL", "MAINTENANCE");
  await beforeFix(shop);
  shop.write("MAINTENANCE", main("fix"));
  await shop.release("MAINTENANCE", "TEST");
  await shop.release("TEST", "PRODUCTION");
  return shop;
}

const waive = (shop, event) =>
  shop.call("event.waive", { event, code: "regression", object: "MAIN", reason: "merged by hand" });

test("a change that is based on an older version is stopped, and passes once it is made on the fix", async () => {
  const shop = await withHotFix();
  expect(findingsOf(await shop.propose("DEVELOPMENT", "TEST"))).toEqual(["regression MAIN"]);
  shop.write("DEVELOPMENT", main("feature"));
  const event = await shop.propose("DEVELOPMENT", "TEST");
  expect(event.state).toBe("pending");
  expect(event.findings[0].message).toContain("MAIN is based on version 1, but TEST holds version 2");
  await expect(shop.approveAndSubmit(event.name)).rejects.toBeRefused("open-errors", "regression:");

  await shop.release("CONTROL", "DEVELOPMENT", "*,*", { replace: true });
  shop.write("DEVELOPMENT", main("fix and feature"));
  expect((await shop.release("DEVELOPMENT", "TEST")).findings).toEqual([]);
});

test("version 3 made from version 1 is a regression over version 2 wherever it goes", async () => {
  const shop = await withHotFix();
  shop.write("DEVELOPMENT", main("feature"));
  const { name } = await shop.propose("DEVELOPMENT", "TEST");
  await waive(shop, name);
  await shop.approveAndSubmit(name);
  expect(await shop.versions("TEST")).toEqual({ MAIN: 3 });
  for (const list of ["MAIN,P", "MAIN,P,3"]) {
    expect((await shop.propose("TEST", "PRODUCTION", list)).findings).toMatchObject([
      {
        code: "regression",
        message: expect.stringContaining("Version 3 of MAIN was not made from version 2"),
      },
    ]);
  }
});

test("an older version goes over a newer only where the list names it", async () => {
  const shop = await withHotFix();
  const byStatus = await shop.propose("CONTROL", "PRODUCTION", "MAIN,P,DEVELOPMENT");
  expect(findingsOf(byStatus)).toEqual(["regression MAIN"]);
  await shop.release("CONTROL", "PRODUCTION", "MAIN,P,1");
  expect(shop.files("PRODUCTION")).toEqual(main("one"));
});

test("a regression that arises after approval stops the run, and its waiver covers that version only", async () => {
  const shop = await withHotFix(async (shop) => {
    shop.write("DEVELOPMENT", main("feature"));
    const route = { application: "SHOP", from: "DEVELOPMENT", to: "TEST" };
    await shop.call("event.add", { ...route, event: "FEATURE", list: "MAIN,P" });
    await shop.call("event.authorize", { event: "FEATURE" });
  });
  expect(await shop.submit("FEATURE")).toMatchObject({
    step: 0,
    failure: expect.stringMatching(/version 2/),
  });
  await waive(shop, "FEATURE");

  shop.write("MAINTENANCE", main("second fix"));
  await shop.release("MAINTENANCE", "TEST");
  expect(await shop.submit("FEATURE")).toMatchObject({
    step: 0,
    failure: expect.stringMatching(/version 3/),
  });
  expect(shop.files("TEST")).toEqual(main("second fix"));
});

test("a retirement does not remove a version that came after its approval", async () => {
  const shop = await withHotFix();
  const { name } = await shop.propose("TEST", "RETIRE", "MAIN,P,2");
  await shop.call("event.authorize", { event: name });
  shop.write("MAINTENANCE", main("second fix"));
  await shop.release("MAINTENANCE", "TEST");
  expect((await shop.submit(name)).failure).toContain("TEST now holds version 3");
  expect(shop.files("TEST")).toEqual(main("second fix"));
});
