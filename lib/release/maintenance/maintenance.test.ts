import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";
import { failAt } from "@/test/interruptions";
import { findingsOf, program } from "@/test/natural";
import { runPaceline } from "@/test/process";

const first = { "MAIN.NSP": program("WRITE 'one'"), "SIDE.NSP": program("WRITE 'side'") };
const application = "SHOP";

async function shopInProduction() {
  const shop = await newApplication(first);
  await shop.release("CONTROL", "PRODUCTION");
  for (const user of ["ANNA", "BEN"]) await shop.call("user.add", { user, rights: [] });
  const logs = async (more) =>
    (await shop.call("changeLog.list", { application, ...more })).items
      .map(
        ({ name, state, checkOut, checkIn }) =>
          `${name} ${state} ${checkOut?.version ?? "-"}/${checkIn?.version ?? "-"}`,
      )
      .sort();
  return { ...shop, logs };
}

test("a request follows its objects out and in, and each undo takes its logs back", async () => {
  const shop = await shopInProduction();
  const { name: request, status } = await shop.call("request.add", {
    subject: "Wrong total",
    action: "mend source",
  });
  expect([request, status.code]).toEqual(["MR-1", "OPN"]);
  shop.write("DEVELOPMENT", { "MAIN.NSP": program("WRITE 'next'") });
  await shop.release("DEVELOPMENT", "CONTROL", "MAIN,P");

  const out = await shop.as("ANNA")("maintenance.checkOut", { application, request, list: "*,*" });
  expect(await shop.approveAndSubmit(out.name)).toMatchObject({ description: "Wrong total", request });
  expect(shop.files("MAINTENANCE")).toEqual(first);
  expect(await shop.logs()).toEqual(["MAIN open 1/-", "SIDE open 1/-"]);
  await expect(shop.call("request.modify", { request, status: "closed" })).rejects.toBeRefused(
    "request-has-work",
    "MAIN is checked out",
  );

  const rival = await shop.as("BEN")("maintenance.checkOut", { application, list: "MAIN,P" });
  expect((await shop.show(rival.name)).findings[0].message).toContain(
    "ANNA has version 1 of MAIN checked out to MAINTENANCE under MR-1",
  );
  expect(findingsOf(await shop.propose("DEVELOPMENT", "TEST", "MAIN,P"))).toEqual([
    "warning checked-out MAIN",
  ]);
  await shop.approveAndSubmit(rival.name);
  expect(await shop.logs({ name: "MAIN" })).toEqual(["MAIN open 1/-", "MAIN replaced 1/-"]);
  await shop.undo(rival.name);
  expect(await shop.logs({ name: "MAIN", open: true, user: "ANNA" })).toEqual(["MAIN open 1/-"]);

  shop.write("MAINTENANCE", { "MAIN.NSP": program("WRITE 'mended'") });
  const back = await shop.as("ANNA")("maintenance.checkIn", { application, request, to: "TEST" });
  expect(findingsOf(await shop.approveAndSubmit(back.name))).toEqual([]);
  expect(await shop.logs({ request })).toEqual(["MAIN updated 1/3", "SIDE unchanged 1/1"]);
  await shop.undo(back.name);
  expect(await shop.logs({ request })).toEqual(["MAIN open 1/-", "SIDE open 1/-"]);

  await shop.approveAndSubmit(
    (await shop.call("maintenance.checkIn", { application, request, to: "RETIRE" })).name,
  );
  expect(await shop.logs({ request })).toEqual(["MAIN cancelled 1/3", "SIDE cancelled 1/1"]);
  const shown = await shop.call("request.show", { request });
  expect([shown.events.length, shown.objects.map(({ name }) => name)]).toEqual([3, ["MAIN", "SIDE"]]);
  await shop.call("request.modify", { request, status: "CLO" });
  await expect(shop.call("maintenance.checkOut", { application, request, list: "*,*" })).rejects.toBeRefused(
    "request-closed",
    "MR-1",
    "ADMIN",
  );
  expect(await shop.call("changeLog.purge", { application, request, before: "2999-01-01" })).toEqual({
    purged: 2,
  });
  expect(await shop.faults()).toEqual([]);
});

test("an application can demand a request, also of an event that was approved before", async () => {
  const shop = await shopInProduction();
  const { name: event } = await shop.propose("CONTROL", "TEST");
  await shop.call("event.authorize", { event });
  await shop.call("application.modify", { application, requiresRequest: true });
  await expect(shop.propose("CONTROL", "TEST")).rejects.toBeRefused(
    "request-needed",
    "SHOP demands a maintenance request",
  );
  await expect(shop.submit(event)).rejects.toBeRefused(
    "request-needed",
    "SHOP demands a maintenance request",
  );
  await shop.call("request.add", { request: "inc 7", subject: "Slow" });
  await shop.call("event.modify", { event, request: "INC_7" });
  expect(await shop.approveAndSubmit(event)).toMatchObject({ state: "completed", request: "INC_7" });
  await expect(shop.call("request.purge", { request: "INC_7" })).rejects.toBeRefused(
    "request-in-use",
    `the request of ${event}`,
  );
});

test("the tables order the requests, and keep what is in use", async () => {
  const { call } = await shopInProduction();
  await call("requestCode.set", { kind: "status", code: "new", text: "Just in", sequence: 1 });
  await call("request.add", { request: "A", subject: "a", status: "Open", priority: 1 });
  await call("request.add", { request: "B", subject: "b", priority: 9 });
  await call("request.add", { request: "C", subject: "c", priority: 2 });
  expect((await call("request.list", {})).items.map(({ name }) => name)).toEqual(["C", "B", "A"]);
  await expect(call("request.add", { subject: "d", status: "GONE" })).rejects.toBeRefused(
    "no-request-code",
    "has no entry GONE. It has: NEW (Just in)",
  );
  await expect(call("requestCode.set", { kind: "status", code: "X", text: "just_in" })).rejects.toBeRefused(
    "text-taken",
    "NEW",
  );
  await expect(call("requestCode.purge", { kind: "status", code: "NEW" })).rejects.toBeRefused(
    "request-code-in-use",
    "the status of 2 requests",
  );
  await expect(call("requestCode.purge", { kind: "status", code: "Closed" })).rejects.toBeRefused(
    "built-in",
    "it is what closes a request",
  );
});

async function emergency() {
  const shop = await shopInProduction();
  await shop.call("group.set", { group: "ON_CALL", members: ["ANNA"] });
  await shop.call("path.set", {
    application,
    from: "MAINTENANCE",
    to: "PRODUCTION",
    authorizers: ["ADMIN", "ANNA"],
    emergencyGroup: "ON_CALL",
  });
  shop.write("MAINTENANCE", { "MAIN.NSP": program("WRITE 'mended'") });
  const { name: event } = await shop.as("ANNA")("event.add", {
    application,
    from: "MAINTENANCE",
    to: "PRODUCTION",
    list: "MAIN,P",
  });
  const release = async (user, more) =>
    shop.finish((await shop.as(user)("event.emergency", { event, reason: "Down", ...more })).name);
  const waiting = async () =>
    (await shop.call("event.list", { view: "to-approve" })).items.map(({ name }) => name);
  return { ...shop, event, emergency: release, waiting };
}

test("the emergency group releases through a freeze, and the event waits for a second person's review", async () => {
  const { event, call, ...shop } = await emergency();
  await call("freeze.add", { freeze: "ALWAYS", from: "2000-01-01", until: "2999-01-01", reason: "Audit" });
  shop.write("PRODUCTION", { "MAIN.NSP": "patched in haste" });
  await expect(shop.emergency("BEN")).rejects.toBeRefused(
    "no-emergency-right",
    "that is for the members of ON_CALL",
  );
  await expect(shop.emergency("ANNA")).rejects.toBeRefused("open-errors", "drift:");
  expect(await shop.emergency("ANNA", { waive: true })).toMatchObject({
    state: "completed",
    approvals: [],
    review: null,
  });
  expect(shop.files("PRODUCTION")["MAIN.NSP"]).toContain("mended");
  expect(await shop.logs()).toEqual(["MAIN updated -/2"]);

  await call("user.modify", { user: "ANNA", rights: ["authorize"] });
  await expect(shop.as("ANNA")("event.review", { event, accepted: true })).rejects.toBeRefused(
    "separate-authority",
    "they made or released it",
  );
  await shop.undo(event);
  expect(shop.files("PRODUCTION")).toEqual(first);
  expect(await shop.waiting()).toEqual([event]);
  await expect(call("event.review", { event, accepted: false })).rejects.toBeRefused("objection-needed");
  await call("event.review", { event, accepted: false, comment: "It was not down" });
  expect(await shop.waiting()).toEqual([]);
  expect(await shop.faults()).toEqual([]);
});

test("an emergency release that never started leaves no way round approval", async () => {
  const { event, call, ...shop } = await emergency();
  await shop.as("ANNA")("event.emergency", { event, reason: "Down" });
  await call("group.set", { group: "ON_CALL", members: [] });
  expect(await shop.finish(event)).toMatchObject({
    state: "validated",
    emergency: null,
    failure: expect.stringContaining("0 of the 1"),
  });

  await call("group.set", { group: "ON_CALL", members: ["ANNA"] });
  await expect(call("event.submit", { event })).rejects.toBeRefused("wrong-event-state", "it is validated");
  await failAt(shop, "event.step 5");
  expect(await shop.emergency("ANNA")).toMatchObject({ state: "started", locked: true });
  expect(await shop.emergency("ANNA")).toMatchObject({ state: "completed" });
});

test("closing a request whose fix is not in production warns, and it can be reopened", async () => {
  const shop = await shopInProduction();
  const paceline = (...args) => runPaceline(shop.env, args, { input: "MODIFY,REQUEST,MR-1,STATUS,CLO" });
  const { name: request } = await shop.call("request.add", { subject: "Wrong total" });
  const warning = async () => (await shop.call("request.show", { request })).warning;
  await shop.approveAndSubmit(
    (await shop.call("maintenance.checkOut", { application, request, list: "*,*" })).name,
  );
  shop.write("MAINTENANCE", { "MAIN.NSP": program("WRITE 'mended'") });
  await shop.approveAndSubmit(
    (await shop.call("maintenance.checkIn", { application, request, to: "TEST" })).name,
  );

  const lacks = "Production lacks 1 change of this request: MAIN version 2 of SHOP (only in TEST).";
  for (const close of [
    ["request", "close", request],
    ["batch", "-"],
  ]) {
    const { status, stdout, stderr } = await paceline(...close);
    expect([status, stdout + stderr]).toEqual([0, expect.stringContaining(lacks)]);
    await expect(shop.call("request.reopen", { request, status: "CLO" })).rejects.toBeRefused(
      "status-closes-request",
    );
    expect(await paceline("request", "reopen", request)).toMatchObject({
      status: 0,
      stdout: "MR-1 is open again.\n",
    });
  }
  expect(await shop.call("request.show", { request })).toMatchObject({
    closedAt: null,
    status: { code: "OPN" },
  });
  await expect(shop.call("request.reopen", { request })).rejects.toBeRefused("request-open", "MR-1");

  // A later version that has the fix will do, under any request or none.
  shop.write("MAINTENANCE", { "MAIN.NSP": program("WRITE 'mended'", "WRITE 'and more'") });
  await shop.release("MAINTENANCE", "TEST", "MAIN,P");
  const live = await shop.release("TEST", "PRODUCTION", "MAIN,P");
  expect(await warning()).toBeNull();
  await shop.undo(live.name);
  expect(await warning()).toBe(lacks);
});
