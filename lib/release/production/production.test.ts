import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";
import { holdAt } from "@/test/interruptions";
import { findingsOf, program } from "@/test/natural";
import { runPaceline, startPaceline } from "@/test/process";
import { fireSchedules } from "./fire-schedules";
import { windowAt } from "@/lib/release/steps/freeze";
import { momentIn } from "@/lib/estate/event-records/local-time";
import { runDueWork } from "./run-due-work";

const application = "SHOP";
const edition = (text) => ({ "MAIN.NSP": program(`WRITE '${text}'`) });
const first = { ...edition("one"), "SIDE.NSP": program("WRITE 'side'") };
const schedule = { at: "2999-07-01 02:30", timeZone: "europe/berlin" };

async function shopInProduction() {
  const shop = await newApplication(first);
  await shop.release("CONTROL", "PRODUCTION");
  const version = (text) => (
    shop.write("DEVELOPMENT", edition(text)),
    shop.release("DEVELOPMENT", "CONTROL", "MAIN,P")
  );
  const approved = async (list = "MAIN,P") =>
    (await shop.call("event.authorize", { event: (await shop.propose("CONTROL", "PRODUCTION", list)).name }))
      .name;
  const timePasses = () =>
    shop.query(
      `update events set schedule = schedule || jsonb_build_object('at', $1::text) where scheduled_by is not null`,
      [new Date(Date.now() - 200_000).toISOString()],
    );
  const states = async () =>
    (await shop.call("production.versions", { application })).items.map(
      ({ name, version, state }) => `${name} ${version} ${state}`,
    );
  return { ...shop, version, approved, timePasses, states };
}

test.each([
  ["2027-07-01 02:30", "2027-07-01T00:30:00.000Z"],
  ["2027-01-01", "2026-12-31T23:00:00.000Z"],
  ["2027-10-31 02:30+01:00", "2027-10-31T01:30:00.000Z"],
  ["2027-10-31 02:30", "comes twice in Europe/Berlin, as the clocks go back. Add +02:00 or +01:00"],
  ["2027-03-28 02:30", "does not exist in Europe/Berlin"],
  ["2027-02-30 02:30", "is not a time"],
  ["tomorrow", "is not a time"],
])("%s in Berlin: %s", (given, expected) => {
  const read = () => momentIn("Europe/Berlin", given, "at").toISOString();
  if (expected.endsWith("Z")) expect(read()).toBe(expected);
  else expect(read).toBeRefused("bad-time", expected);
});

test("a weekly freeze keeps its clock times when the clocks change", () => {
  const at = (time) => momentIn("Europe/Berlin", time, "at");
  const weekend = {
    startsAt: at("2027-01-01 18:00"),
    endsAt: at("2027-01-04 06:00"),
    timeZone: "Europe/Berlin",
    weekly: true,
  };
  expect(windowAt(weekend, at("2027-03-29 05:59"))).toEqual({
    from: at("2027-03-26 18:00"),
    until: at("2027-03-29 06:00"),
  });
  expect(windowAt(weekend, at("2027-03-29 06:00")).from).toEqual(at("2027-04-02 18:00"));
  expect(windowAt(weekend, at("2027-11-01 05:30")).until).toEqual(at("2027-11-01 06:00"));
  expect(windowAt({ ...weekend, weekly: false }, weekend.endsAt)).toBeUndefined();
});

test("a schedule waits, outlives a killed process, fires once, and every version has its state", async () => {
  const shop = await shopInProduction();
  await shop.version("two");
  const event = await shop.approved();
  await expect(shop.call("event.submit", { event, schedule: { at: "2001-01-01" } })).rejects.toBeRefused(
    "time-passed",
  );
  expect(await shop.call("event.submit", { event, schedule })).toMatchObject({
    state: "submitted",
    waits: true,
    running: null,
    schedule: { at: "2999-07-01T00:30:00.000Z", timeZone: "Europe/Berlin" },
  });
  expect(await fireSchedules(shop.runtime)).toEqual([]);
  expect(await shop.states()).toEqual(["MAIN 2 scheduled", "MAIN 1 current", "SIDE 1 current"]);
  expect(await shop.call("event.unschedule", { event })).toMatchObject({
    state: "authorized",
    schedule: null,
  });
  await shop.call("event.submit", { event, schedule });

  await shop.timePasses();
  const hold = await holdAt(shop, "event.schedule-fired");
  const killed = startPaceline(shop.env, ["schedule", "run"]);
  await hold.reached(killed.ended);
  expect(await fireSchedules(shop.runtime)).toEqual([]);
  await killed.kill();
  await hold.letGo();
  await shop.query("select from events for update");
  await Promise.all([runDueWork(shop.runtime), runDueWork(shop.runtime)]);
  const { state, report } = await shop.finish(event);
  expect([state, report.filter(({ text }) => text.includes("3 minutes late")).length]).toEqual([
    "completed",
    1,
  ]);
  expect(await shop.states()).toEqual(["MAIN 2 current", "MAIN 1 historical", "SIDE 1 current"]);

  await shop.undo(event);
  await shop.release("PRODUCTION", "RETIRE", "SIDE,P");
  expect(await runDueWork(shop.runtime)).toEqual([]);
  expect(await shop.states()).toEqual(["MAIN 2 backed-out", "MAIN 1 current", "SIDE 1 removed"]);
  expect(await shop.faults()).toEqual([]);
});

test("a schedule brings back neither an undone version nor a later one that has its change", async () => {
  const shop = await shopInProduction();
  await shop.version("two");
  const faulty = await shop.submit(await shop.approved());
  await shop.version("three");
  const event = await shop.approved();
  await shop.call("event.submit", { event, schedule });
  await shop.undo(faulty.name);
  await shop.timePasses();
  const { status, stdout } = await runPaceline(shop.env, ["schedule", "run"]);
  expect([status, stdout]).toEqual([
    1,
    expect.stringContaining(`an undo has changed MAIN (${faulty.name}) in PRODUCTION`),
  ]);
  expect(shop.files("PRODUCTION")).toEqual(first);
  await expect(
    shop.call("event.submit", { event: await shop.approved("MAIN,P,2"), schedule }),
  ).rejects.toBeRefused("brings-back-undone", "never brings back what was undone: Version 2");
  expect(await shop.submit(event)).toMatchObject({ state: "completed" });
});

test("a freeze stops a submission and a schedule that it comes to cover, but no undo and no test", async () => {
  const shop = await shopInProduction();
  await shop.version("two");
  const done = await shop.submit(await shop.approved());
  const event = await shop.approved("SIDE,P");
  await shop.call("event.submit", { event, schedule });
  const freeze = {
    freeze: "LONG",
    from: "2000-01-01",
    until: "2999-08-01",
    timeZone: "UTC",
    reason: "Audit",
  };
  expect(await shop.call("freeze.add", freeze)).toMatchObject({ state: "in-force", blocks: [event] });
  await shop.timePasses();
  expect((await runDueWork(shop.runtime))[0].trouble).toContain(
    "PRODUCTION is frozen from 2000-01-01 00:00 UTC until 2999-08-01 00:00 UTC (LONG: Audit)",
  );
  await expect(shop.submit(event)).rejects.toBeRefused("frozen");
  await expect(shop.release("PRODUCTION", "RETIRE", "SIDE,P")).rejects.toBeRefused("frozen");
  await shop.release("CONTROL", "TEST");
  await shop.undo(done.name);
  await shop.call("freeze.purge", { freeze: "long" });
  expect(await shop.submit(event)).toMatchObject({ state: "completed" });
});

test("a scheduled check finds drift, which is taken into maintenance and put back", async () => {
  const shop = await shopInProduction();
  const where = { application, status: "PRODUCTION" };
  const alarms = () => shop.call("driftCheck.list", { alarming: true });
  await shop.version("two");
  shop.write("PRODUCTION", edition("patched"));
  shop.remove("PRODUCTION", "SIDE.NSP");
  await shop.call("driftCheck.set", { ...where, everyMinutes: 60 });
  expect(await runDueWork(shop.runtime)).toEqual([
    { kind: "drift-check", name: "SHOP in PRODUCTION", trouble: "drift in 2 files" },
  ]);
  expect(await runDueWork(shop.runtime)).toEqual([]);
  expect(await alarms()).toMatchObject([{ drifted: 2 }]);

  const taken = await shop.approveAndSubmit((await shop.call("drift.takeIntoMaintenance", where)).name);
  expect([taken.state, shop.files("MAINTENANCE"), await shop.versions("MAINTENANCE")]).toEqual([
    "completed",
    edition("patched"),
    { MAIN: 1 },
  ]);
  expect(findingsOf(await shop.propose("MAINTENANCE", "CONTROL", "MAIN,P"))).toEqual([
    "error regression MAIN",
  ]);

  await shop.call("user.add", { user: "ANNA", rights: [] });
  const unwaived = await shop.as("ANNA")("drift.putBack", { ...where, reason: "Not ours" });
  await expect(shop.call("event.authorize", { event: unwaived.name })).rejects.toBeRefused(
    "open-errors",
    "drift:",
  );
  await shop.approveAndSubmit((await shop.call("drift.putBack", { ...where, reason: "Not ours" })).name);
  expect(shop.files("PRODUCTION")).toEqual(first);
  await runDueWork(shop.runtime);
  expect(await alarms()).toEqual([]);
  await expect(shop.call("drift.putBack", { ...where, reason: "Again" })).rejects.toBeRefused(
    "no-drift",
    "No object's file is changed or missing",
  );
  await shop.undo(taken.name, { overwriteDrift: "Not wanted after all" });
  expect([shop.files("MAINTENANCE"), await shop.faults()]).toEqual([{}, []]);
});

test("a version that has been replaced names the event that placed it, and the one that ended that", async () => {
  const shop = await newApplication({ "MAIN.NSP": program("one") });
  const first = await shop.release("CONTROL", "PRODUCTION");
  shop.write("DEVELOPMENT", { "MAIN.NSP": program("two") });
  await shop.release("DEVELOPMENT", "TEST");
  const second = await shop.release("TEST", "PRODUCTION");
  const [current, replaced] = (await shop.call("production.versions", { application })).items;
  expect(current).toMatchObject({
    version: 2,
    placedBy: second.name,
    event: second.name,
    placedAt: current.at,
  });
  expect(replaced).toMatchObject({ version: 1, placedBy: first.name, event: second.name, at: current.at });
  expect(replaced.placedAt < replaced.at).toBe(true);

  await shop.undo(second.name);
  expect((await shop.call("production.versions", { application, state: "current" })).items).toMatchObject([
    { version: 1, placedBy: first.name, placedAt: replaced.placedAt },
  ]);
});
