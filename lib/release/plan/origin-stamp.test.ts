import { statSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { stampOf } from "@/lib/platform/locations/folder/stamp-files";
import { newApplication } from "@/test/installation";
import { until } from "@/test/process";
import { program, reportOf } from "@/test/sources";

const files = Object.fromEntries(Array.from({ length: 400 }, (_, at) => [`P${at}.NSP`, program("one")]));

test("a large plan goes by time stamps while its origin is untouched, and still sees every change", async () => {
  const shop = await newApplication(files);
  const pathOf = (name) => join(shop.folder("DEVELOPMENT"), name);
  const settled = () =>
    until(() => Object.keys(shop.files("DEVELOPMENT")).every((name) => stampOf(pathOf(name), Date.now())));
  const { name: event } = await shop.call("event.add", {
    application: "SHOP",
    from: "DEVELOPMENT",
    to: "TEST",
    list: "*,*",
  });
  const changes = async () =>
    (await shop.call("event.originChanges", { event })).items.map(({ name, how }) => `${name} ${how}`);
  const validateWithStamp = async () => {
    await settled();
    await shop.call("event.validate", { event });
    expect(await shop.query("select from events where origin_stamp is not null")).toHaveLength(1);
    expect(await changes()).toEqual([]);
  };

  await validateWithStamp();
  shop.remove("DEVELOPMENT", "P1.NSP");
  shop.write("DEVELOPMENT", { "NEW.NSP": program("new") });
  expect(await changes()).toEqual(["P1 removed", "NEW added"]);

  await validateWithStamp();
  // The size and the modification time stay as they were.
  const { atime, mtime } = statSync(pathOf("P2.NSP"));
  shop.write("DEVELOPMENT", { "P2.NSP": program("two") });
  utimesSync(pathOf("P2.NSP"), atime, mtime);
  expect(await changes()).toEqual(["P2 edited"]);
  await settled();
  expect(reportOf(await shop.approveAndSubmit(event))).toContain("P2.NSP was edited in DEVELOPMENT");
  expect(shop.files("TEST")["P2.NSP"]).toBe(program("one"));
});
