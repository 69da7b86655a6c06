import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readFiles, scratchFolder } from "@/test/files";
import { newApplication } from "@/test/installation";
import { failAt } from "@/test/interruptions";
import { findingsOf, program, reportOf } from "@/test/sources";

const main = (text) => ({ "src/MAIN.NSP": program(text) });
const other = (text) => ({ "OTHER.NSP": program(text) });

async function changedShop() {
  const shop = await newApplication({ ...main("one"), ...other("one") });
  await shop.release("CONTROL", "TEST");
  shop.write("DEVELOPMENT", main("two"));
  return shop;
}

const waive = (shop, event, object = "MAIN") =>
  shop.call("event.waive", { event, code: "drift", object, reason: "it is in version 2" });

test("drift stops an event that would overwrite it; once waived, it is stored first", async () => {
  const shop = await changedShop();
  shop.write("TEST", { ...main("patched"), ...other("patched") });
  const event = await shop.propose("DEVELOPMENT", "TEST", "MAIN,P");
  expect([event.state, ...findingsOf(event)]).toEqual(["pending", "drift MAIN"]);
  await expect(waive(shop, event.name, "OTHER")).rejects.toBeRefused(
    "no-finding",
    "no open drift finding for OTHER",
  );
  await waive(shop, event.name);

  const [, hash] = /content cat (\w+)/.exec(reportOf(await shop.approveAndSubmit(event.name)));
  expect(atob((await shop.call("content.read", { hash })).base64)).toBe(program("patched"));
  expect(shop.files("TEST")).toEqual({ ...main("two"), ...other("patched") });
  expect((await shop.call("audit.list", { search: "waived" })).items).toMatchObject([
    { username: "ADMIN", details: { object: "MAIN", reason: "it is in version 2" } },
  ]);
});

test("drift that arises before the run stops it, and a waiver holds only for the bytes that were found", async () => {
  const shop = await changedShop();
  const { name } = await shop.propose("DEVELOPMENT", "TEST", "MAIN,P");
  await shop.call("event.authorize", { event: name });
  for (const text of ["patched", "patched again"]) {
    shop.write("TEST", main(text));
    const stopped = await shop.submit(name);
    expect(stopped).toMatchObject({ step: 0, locked: false, failure: expect.stringContaining("drift:") });
    expect(shop.files("TEST")).toMatchObject(main(text));
    await waive(shop, name);
  }
  expect(await shop.submit(name)).toMatchObject({ state: "completed" });
});

test("drift that arises while a failed run waits is found when it resumes", async () => {
  const shop = await changedShop();
  const { name } = await shop.propose("DEVELOPMENT", "TEST", "MAIN,P");
  await failAt(shop, "event.step 4");
  await shop.approveAndSubmit(name);
  shop.write("TEST", main("patched"));
  expect(await shop.submit(name)).toMatchObject({ locked: true, failure: expect.stringContaining("drift:") });
  await waive(shop, name);
  expect(await shop.submit(name)).toMatchObject({ state: "completed" });
});

test("no symbolic link in a location is read or written through", async () => {
  const shop = await changedShop();
  const outside = scratchFolder({ "MAIN.NSP": "secret" });
  const link = (status, path, target) => symlinkSync(join(outside, target), join(shop.folder(status), path));
  const { name } = await shop.propose("DEVELOPMENT", "TEST", "MAIN,P");

  link("DEVELOPMENT", "LEAK.NSP", "MAIN.NSP");
  await expect(shop.propose("DEVELOPMENT", "TEST", "LEAK,P")).rejects.toBeRefused(
    "nothing-matches",
    "LEAK",
    "P",
  );

  shop.remove("TEST", "src/MAIN.NSP");
  link("TEST", "src/MAIN.NSP", "MAIN.NSP");
  expect((await shop.approveAndSubmit(name)).failure).toMatch(/path-taken: .*MAIN.NSP is a symbolic link/);

  shop.remove("TEST", "src");
  link("TEST", "src", "");
  expect((await shop.submit(name)).failure).toMatch(/TEST\/src is a symbolic link/);

  shop.remove("TEST", "src");
  link("TEST", ".paceline-staging", "");
  expect(await shop.submit(name)).toMatchObject({ state: "completed" });
  expect(readFiles(outside)).toEqual({ "MAIN.NSP": "secret" });
});
