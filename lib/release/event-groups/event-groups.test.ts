import { expect, test } from "vitest";
import { runDueWork } from "@/lib/release/production/run-due-work";
import { newInstallation } from "@/test/installation";
import { failAt, holdAt } from "@/test/interruptions";
import { findingsOf, lines, program } from "@/test/natural";
import { runPaceline, startPaceline } from "@/test/process";
import { finishGroup } from "./advance-group";

const group = "MARCH";

/** SHOP comes to need a copycode that COMMON gets in the same release, and COMMON calls back into SHOP. */
async function twoApplications() {
  const installation = await newInstallation();
  const { call } = installation;
  const common = await installation.importFiles("COMMON", { "BASE.NSP": program("WRITE 'base'") });
  const shop = await installation.importFiles("SHOP", { "MAIN.NSP": program("WRITE 'main'") });
  await call("application.modify", { application: "SHOP", stepApplications: ["COMMON"] });
  for (const each of [common, shop]) await each.release("CONTROL", "TEST");
  common.write("DEVELOPMENT", { "BANNER.NSC": lines("WRITE 'banner'") });
  shop.write("DEVELOPMENT", { "MAIN.NSP": program("INCLUDE BANNER") });
  const members = [
    (await common.propose("DEVELOPMENT", "TEST", "BANNER,C")).name,
    (await shop.propose("DEVELOPMENT", "TEST", "MAIN,P")).name,
  ];
  const approve = async () => {
    await call("eventGroup.validate", { group });
    for (const event of members) await call("event.authorize", { event });
  };
  const outcome = async () => {
    await finishGroup(installation.runtime, group);
    const shown = await call("eventGroup.show", { group });
    return [
      shown.state,
      ...shown.members.map(({ state }) => state),
      await common.versions("TEST"),
      await shop.versions("TEST"),
    ];
  };
  return { ...installation, common, shop, members, approve, outcome };
}

const whole = ["completed", "completed", "completed", { BANNER: 1, BASE: 1 }, { MAIN: 2 }];
const nothing = ["undone", "backed-out", "backed-out", { BASE: 1 }, { MAIN: 1 }];

test("members are checked together in their order, run in it on a schedule, and are undone in reverse", async () => {
  const { call, shop, members, approve, outcome, ...rest } = await twoApplications();
  expect(findingsOf(await shop.show(members[1]))).toEqual(["error missing-subordinate MAIN"]);
  await call("eventGroup.add", { group, members: members.toReversed() });
  await expect(approve()).rejects.toBeRefused("open-errors", "missing-subordinate");
  await call("eventGroup.modify", { group, members });
  await expect(call("eventGroup.submit", { group })).rejects.toBeRefused(
    "wrong-event-state",
    "it is pending",
  );
  await approve();
  expect(findingsOf(await shop.show(members[1]))).toEqual([]);
  await expect(call("event.submit", { event: members[1] })).rejects.toBeRefused("in-a-group", "MARCH");
  await expect(
    call("event.add", { event: group, application: "SHOP", from: "CONTROL", to: "TEST", list: "" }),
  ).rejects.toBeRefused("name-taken");

  await call("eventGroup.submit", { group, schedule: { at: "2999-01-01" } });
  expect((await call("schedule.list", {})).map(({ name }) => name)).toEqual(members);
  await rest.query(`update event_groups set schedule = schedule || '{"at": "2001-01-01T00:00:00Z"}'`);
  expect(await runDueWork(rest.runtime)).toEqual([{ kind: "group", name: group, trouble: null }]);
  expect(await outcome()).toEqual(whole);
  expect(
    await rest.query(
      "select cardinality(subordinates) as bound from builds order by version_id desc limit 1",
    ),
  ).toEqual([{ bound: 1 }]);

  shop.write("TEST", { "MAIN.NSP": "drifted" });
  await expect(call("eventGroup.undo", { group })).rejects.toBeRefused(
    "undo-meets-drift",
    "changed outside Paceline",
  );
  shop.write("TEST", { "MAIN.NSP": program("INCLUDE BANNER") });
  await call("eventGroup.undo", { group });
  expect(await outcome()).toEqual(nothing);
  expect(await rest.faults()).toEqual([]);
});

test("a failure undoes the completed members even across a kill, and the refreshed group can go again", async () => {
  const made = await twoApplications();
  const { call, members, approve, outcome } = made;
  await call("eventGroup.add", { group, members });
  await approve();
  await failAt(made, "event.step 6 #2");
  const { status, stderr } = await runPaceline(made.env, ["batch", "-"], { input: "SUBMIT,EVENT,MARCH" });
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/failed: .*the disk broke.*All that MARCH had done is undone/s),
  ]);
  expect(await outcome()).toEqual(nothing);
  expect(made.shop.files("TEST")["MAIN.NSP"]).toContain("main");

  await call("eventGroup.refresh", { group });
  await approve();
  const hold = await holdAt(made, "event-group.step #2");
  const killed = startPaceline(made.env, ["event-group", "submit", group]);
  await hold.reached(killed.ended);
  await killed.kill();
  await hold.letGo();
  expect((await runPaceline(made.env, ["verify"])).status).toBe(0);
  expect((await call("eventGroup.show", { group })).state).toBe("completed");
  expect(await outcome()).toEqual(whole);
});

test("an error that has come since approval stops the group before any member runs", async () => {
  const { call, shop, common, members, approve } = await twoApplications();
  await call("eventGroup.add", { group, members });
  await approve();
  shop.write("TEST", { "MAIN.NSP": "drifted" });
  await expect(call("eventGroup.submit", { group })).rejects.toBeRefused(
    "open-errors",
    /cannot be run with MARCH.*drift/s,
  );
  expect([(await common.show(members[0])).state, await common.versions("TEST")]).toEqual([
    "authorized",
    { BASE: 1 },
  ]);
});

test("a freeze that comes to cover the second member stops a scheduled group before the first, and it can be scheduled again", async () => {
  const { call, query, runtime, members, approve, outcome } = await twoApplications();
  await call("eventGroup.add", { group, members });
  await approve();
  const fire = async (meanwhile) => {
    await call("eventGroup.submit", { group, schedule: { at: "2999-01-01" } });
    await meanwhile?.();
    await query(`update event_groups set schedule = schedule || '{"at": "2001-01-01T00:00:00Z"}'`);
    return (await runDueWork(runtime))[0].trouble;
  };
  const freeze = {
    freeze: "AUDIT",
    application: "SHOP",
    status: "TEST",
    from: "2000-01-01",
    until: "2998-01-01",
    reason: "Audit",
  };
  expect(await fire(() => call("freeze.add", freeze))).toMatch(/no member has run.*frozen/);
  expect(await outcome()).toEqual(["open", "authorized", "authorized", { BASE: 1 }, { MAIN: 1 }]);

  await call("freeze.purge", { freeze: "AUDIT" });
  expect(await fire()).toBeNull();
  expect(await outcome()).toEqual(whole);
});

test("a group's own back-out is nobody's undo: it is not counted, and stops no later schedule", async () => {
  const { call, query, runtime, shop, members, approve, outcome } = await twoApplications();
  await call("eventGroup.add", { group, members });
  await approve();
  await call("eventGroup.submit", { group });
  // The group has been checked by now, so this stops the second member only once the first has run.
  shop.write("TEST", { "MAIN.NSP": "drifted" });
  expect(await outcome()).toEqual(["undone", "backed-out", "authorized", { BASE: 1 }, { MAIN: 1 }]);
  expect((await call("event.list", { measure: "undos" })).total).toBe(0);

  shop.write("TEST", { "MAIN.NSP": program("WRITE 'main'") });
  await call("eventGroup.refresh", { group });
  await approve();
  expect(findingsOf(await shop.show(members[0]))).toEqual([]);
  await call("eventGroup.submit", { group, schedule: { at: "2999-01-01" } });
  await query(`update event_groups set schedule = schedule || '{"at": "2001-01-01T00:00:00Z"}'`);
  expect((await runDueWork(runtime))[0].trouble).toBeNull();
  expect(await outcome()).toEqual(whole);
});

test("a member cannot be discarded, and taking it out clears an approval that counted on it", async () => {
  const { call, shop, members, approve } = await twoApplications();
  await call("eventGroup.add", { group, members });
  await approve();
  await expect(call("event.purge", { event: members[0] })).rejects.toBeRefused(
    "in-a-group",
    "would then run without it",
  );
  await call("eventGroup.modify", { group, members: [members[1]] });
  expect(await shop.show(members[0])).toMatchObject({ state: "authorized", group: null });
  const left = await shop.show(members[1]);
  expect([left.state, left.approvals, findingsOf(left)]).toEqual([
    "pending",
    [],
    ["error missing-subordinate MAIN"],
  ]);
});

test("a group follows its members when they are undone on their own", async () => {
  const { call, shop, common, members, approve, outcome } = await twoApplications();
  await call("eventGroup.add", { group, members });
  await approve();
  await call("eventGroup.submit", { group });
  expect(await outcome()).toEqual(whole);
  await expect(common.undo(members[0])).rejects.toBeRefused("undo-has-errors", "still-used");
  await shop.undo(members[1]);
  expect((await outcome()).slice(0, 3)).toEqual(["partly-undone", "completed", "backed-out"]);
  await common.undo(members[0]);
  expect(await outcome()).toEqual(nothing);
});

test("a group's undo is judged by what all its members leave, and an error needs a reason", async () => {
  const { call, shop, members, approve, outcome } = await twoApplications();
  await call("eventGroup.add", { group, members });
  await approve();
  await call("eventGroup.submit", { group });
  await outcome();
  expect((await call("eventGroup.undoPreview", { group })).findings).toEqual([]);
  shop.write("DEVELOPMENT", { "LATER.NSP": program("INCLUDE BANNER") });
  await shop.release("DEVELOPMENT", "TEST", "LATER,P");
  expect(findingsOf(await call("eventGroup.undoPreview", { group }))).toEqual(["error still-used LATER"]);
  await expect(call("eventGroup.undo", { group })).rejects.toHaveWayOut("event-group undo MARCH --reason");
  await call("eventGroup.undo", { group, reason: "LATER is not in use" });
  expect(await outcome()).toEqual([...nothing.slice(0, 4), { LATER: 1, MAIN: 1 }]);
});

test("a group takes no member that deletes old versions for good", async () => {
  const { call, shop } = await twoApplications();
  await call("archive.setRetention", { application: "SHOP", keepVersions: 1, keepDays: 0 });
  for (const text of ["two", "three"]) {
    shop.write("DEVELOPMENT", { "MAIN.NSP": program(`WRITE '${text}'`) });
    await shop.release("DEVELOPMENT", "CONTROL");
  }
  const { name: event } = await shop.propose("CONTROL", "RETIRE", "MAIN,P,2");
  await expect(call("eventGroup.add", { group, members: [event] })).rejects.toBeRefused(
    "cannot-join-group",
    "it deletes old versions",
  );

  const route = { application: "SHOP", from: "CONTROL", to: "RETIRE" };
  const pending = await call("event.add", { ...route, list: "MAIN,P,2" });
  await call("eventGroup.add", { group, members: [pending.name] });
  await expect(call("event.authorize", { event: pending.name })).rejects.toBeRefused(
    "cannot-join-group",
    "would delete old versions",
  );
});

test("a scheduled group is checked after the event that is due just before it has run", async () => {
  const { call, query, runtime, shop, members, approve, outcome } = await twoApplications();
  await call("eventGroup.add", { group, members });
  await approve();
  await call("eventGroup.submit", { group, schedule: { at: "2999-01-01" } });
  await shop.release("CONTROL", "MAINTENANCE");
  shop.write("MAINTENANCE", { "MAIN.NSP": program("WRITE 'fix'") });
  const { name: event } = await shop.propose("MAINTENANCE", "TEST");
  await call("event.authorize", { event });
  await call("event.submit", { event, schedule: { at: "2999-01-01" } });
  await query(`update events set schedule = schedule || '{"at": "2001-01-01T00:00:00Z"}'`);
  await query(`update event_groups set schedule = schedule || '{"at": "2001-01-01T00:01:00Z"}'`);
  expect(await runDueWork(runtime)).toMatchObject([
    { name: event, trouble: null },
    { name: group, trouble: expect.stringMatching(/no member has run.*regression/s) },
  ]);
  expect(await outcome()).toEqual(["open", "authorized", "authorized", { BASE: 1 }, { MAIN: 2 }]);
});
