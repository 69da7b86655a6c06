import { expect, test } from "vitest";
import { measureNames } from "@/lib/text/formats/measures";
import { newApplication } from "@/test/installation";
import { failAt } from "@/test/interruptions";
import { program } from "@/test/sources";

const main = (text) => ({ "MAIN.NSP": program(text) });
const counts = (figures) =>
  Object.fromEntries(Object.entries(figures).map(([name, { events }]) => [name, events]));

test("each figure counts real events, leads to just those, and leaves out hidden applications", async () => {
  const shop = await newApplication(main("one"));
  const { call, query, as } = shop;
  const vault = await shop.importFiles("VAULT", main("cash"));
  await vault.release("CONTROL", "PRODUCTION");

  shop.write("DEVELOPMENT", main("two"));
  const change = await shop.release("DEVELOPMENT", "TEST");
  await query("update events set added_at = added_at - interval '2 days' where name = $1", [change.name]);
  shop.write("PRODUCTION", main("by hand"));
  const { name: event } = await shop.propose("TEST", "PRODUCTION");
  await query("update events set planned_at = planned_at - interval '3 hours' where name = $1", [event]);
  await call("event.waive", { event, code: "drift", object: "MAIN", reason: "Known" });
  await call("event.validate", { event });
  await failAt(shop, "event.step 5");
  expect((await shop.approveAndSubmit(event)).failure).toMatch("the disk broke");
  expect(await call("dashboard.standing", {})).toMatchObject({ locks: 1, queued: 0 });
  await shop.submit(event);
  await shop.undo(event);

  await call("group.set", { group: "NIGHT", members: ["ADMIN"] });
  await call("path.set", { application: "VAULT", from: "CONTROL", to: "TEST", emergencyGroup: "NIGHT" });
  const urgent = await vault.propose("CONTROL", "TEST");
  await call("event.emergency", { event: urgent.name, reason: "Down" });
  await vault.finish(urgent.name);

  const all = await call("dashboard.show", { period: "days" });
  const ofShop = {
    releases: 1,
    testReleases: 1,
    leadTime: 1,
    approvalWait: 2,
    failures: 1,
    undos: 1,
    waivers: 1,
    emergencies: 0,
  };
  expect(counts(all.figures)).toEqual({
    ...ofShop,
    releases: 2,
    testReleases: 2,
    leadTime: 2,
    approvalWait: 3,
    emergencies: 1,
  });
  const { figures } = all.applications.find(({ name }) => name === "SHOP");
  expect(Math.round(figures.leadTime.seconds / 3600)).toBe(48);
  expect(Math.round(figures.approvalWait.seconds / 1800), "the middle of nothing and three hours").toBe(3);

  // The first moment of a span counts in it, and not in the one before.
  await query("update events set ended_at = '2026-03-02T00:00Z' where name = $1", [change.name]);
  const march = await call("dashboard.show", { ending: "2026-03-08T23:00Z" });
  expect(march.spans.slice(-2).map(({ from, figures }) => [from, figures.testReleases.events])).toEqual([
    ["2026-02-23T00:00:00.000Z", 0],
    ["2026-03-02T00:00:00.000Z", 1],
  ]);
  for (const { from, until, figures } of [...march.spans.slice(-2), await call("dashboard.show", {})])
    for (const measure of measureNames)
      expect((await call("event.list", { measure, from, until })).total, measure).toBe(
        figures[measure].events,
      );

  await call("user.add", { user: "ANNA", profile: { limits: { applications: "SHOP=read" } } });
  const limited = await as("ANNA")("dashboard.show", { period: "days" });
  expect(counts(limited.figures)).toEqual({ ...ofShop, testReleases: 0 });
  expect(JSON.stringify(limited)).not.toContain("VAULT");

  expect((await call("system.control", {})).lastVerify).toBeNull();
  const faults = await shop.faults();
  expect((await call("system.control", {})).lastVerify).toMatchObject({
    username: "ADMIN",
    faults: faults.length,
  });
});

test("a lock says who holds it, and what each way out then does", async () => {
  const shop = await newApplication(main("one"));
  const { call } = shop;
  const stopAt = async (moment) => {
    await failAt(shop, moment);
    await shop.approveAndSubmit((await shop.propose("CONTROL", "TEST")).name);
    return (await call("lock.list", {}))[0];
  };
  const early = await stopAt("event.step 5");
  expect(early).toMatchObject({
    application: "SHOP",
    holder: "ADMIN",
    since: early.startedAt,
    release: { possible: true, text: expect.stringContaining("is backed out") },
    reset: { possible: true },
    undo: { possible: false, text: "Nothing has reached TEST, so there is nothing to undo." },
  });
  await call("user.add", { user: "ANNA", rights: ["submit"] });
  expect((await shop.as("ANNA")("lock.list", {}))[0].release).toMatchObject({
    possible: false,
    text: /for ADMIN/,
  });
  await call("event.release", { event: early.name });
  expect((await shop.finish(early.name)).state).toBe("backed-out");

  const late = await stopAt("event.step 7");
  expect(late).toMatchObject({
    release: { possible: true, text: expect.stringContaining("is completed") },
    reset: { possible: false },
    undo: { possible: true },
  });
  await call("event.release", { event: late.name });
  expect((await shop.finish(late.name)).state).toBe("completed");
  expect(await call("lock.list", {})).toEqual([]);
});
