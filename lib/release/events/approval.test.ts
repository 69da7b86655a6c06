import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";
import { findingsOf, program, reportOf } from "@/test/sources";

const route = { application: "SHOP", from: "DEVELOPMENT", to: "TEST" };

/** ANNA, BEN and CARL approve through the group RELEASE. DORA has no rights. */
async function team(path = {}) {
  const shop = await newApplication({ "MAIN.NSP": program("one"), "OTHER.NSP": program("other") });
  for (const user of ["ANNA", "BEN", "CARL", "DORA"]) await shop.call("user.add", { user });
  const members = ["ANNA", "BEN", "CARL"];
  await shop.call("group.set", { group: "RELEASE", rights: ["authorize", "submit"], members });
  await shop.call("path.set", { ...route, authorizers: ["RELEASE"], ...path });
  await shop.as("ANNA")("event.add", { ...route, event: "FIX", list: "MAIN,P", validate: true });
  const by = (user, action, more) => shop.as(user)(`event.${action}`, { event: "FIX", ...more });
  return { shop, by, state: async () => (await shop.show("FIX")).state };
}

test("an event waits for my approval only while I can approve it", async () => {
  const { shop } = await team();
  const waiting = async () =>
    (await shop.as("BEN")("event.list", { view: "to-approve" })).items.map(({ name }) => name);
  await shop.release("CONTROL", "TEST", "OTHER,P");
  shop.write("TEST", { "OTHER.NSP": program("by hand") });
  shop.write("DEVELOPMENT", { "OTHER.NSP": program("edited") });
  const { name, findings } = await shop.propose("DEVELOPMENT", "TEST", "OTHER,P");
  expect(findings).toMatchObject([{ severity: "error" }]);
  expect(await waiting()).toEqual(["FIX"]);

  const waiver = { event: name, code: findings[0].code, object: "OTHER", reason: "Known" };
  await shop.as("CARL")("event.waive", waiver);
  expect(await waiting()).toEqual([name, "FIX"]);

  await shop.call("user.modify", { user: "BEN", profile: { limits: { applications: "*=read" } } });
  expect(await waiting()).toEqual([]);
});

test("nothing runs without a path, an authorizer on it, their approval and the submit right", async () => {
  const { shop, by } = await team();
  await expect(shop.propose("DEVELOPMENT", "PRODUCTION")).rejects.toHaveWayOut(
    "paceline path set SHOP DEVELOPMENT PRODUCTION",
  );
  await expect(by("BEN", "submit")).rejects.toBeRefused(
    "wrong-event-state",
    "FIX cannot be submitted: it is validated",
  );
  await expect(by("DORA", "authorize")).rejects.toBeRefused(
    "right-missing",
    "DORA does not have the authorize right",
  );
  await expect(by("ADMIN", "authorize")).rejects.toBeRefused(
    "not-an-authorizer",
    "not an authorizer of DEVELOPMENT → TEST",
  );
  await by("BEN", "authorize");
  await expect(by("DORA", "submit")).rejects.toBeRefused(
    "right-missing",
    "DORA does not have the submit right",
  );
  await shop.call("path.set", { ...route, authorizers: [] });
  await expect(by("BEN", "authorize")).rejects.toBeRefused(
    "not-an-authorizer",
    "An administrator must add an authorizer",
  );
  await expect(by("BEN", "submit")).rejects.toBeRefused("wrong-event-state", "it is validated");
  expect(shop.files("TEST")).toEqual({});
});

test("with separate authority, whoever created or changed an event cannot approve it through a group", async () => {
  const { shop, by, state } = await team({ separateAuthority: true });
  await expect(by("ANNA", "authorize")).rejects.toBeRefused(
    "separate-authority",
    "FIX cannot be authorized by ANNA: they created it",
  );
  await expect(by("BEN", "authorize", { options: { transfer: "move" } })).rejects.toBeRefused(
    "separate-authority",
    "cannot be authorized by BEN with other options",
  );
  expect((await shop.show("FIX")).options.transfer).toBe("copy");

  // Changing it and changing it back still counts.
  await by("BEN", "modify", { options: { transfer: "move" } });
  await by("BEN", "modify", { options: { transfer: "copy" } });
  await expect(by("BEN", "authorize")).rejects.toBeRefused("separate-authority", "they changed it");
  await expect(by("BEN", "waive", { code: "drift", object: "MAIN", reason: "mine" })).rejects.toBeRefused(
    "separate-authority",
    "they changed it",
  );

  await by("CARL", "authorize", { options: { transfer: "copy" } });
  expect(await state()).toBe("authorized");
  await by("CARL", "modify", { description: "now it is mine too" });
  expect(await state()).toBe("validated");
});

test.each([
  ["separate authority is switched on", "path.set", { ...route, separateAuthority: true }],
  ["a second approval is asked for", "path.set", { ...route, approvals: 2 }],
  ["the path gets other authorizers", "path.set", { ...route, authorizers: ["ADMIN"] }],
  ["the path is purged", "path.purge", route],
  ["the approver leaves the group", "group.set", { group: "RELEASE", members: ["BEN"] }],
  ["the group loses the right", "group.set", { group: "RELEASE", rights: ["submit"] }],
])("an approval stops counting, even in the queue, when %s", async (_, operation, input) => {
  const { shop, by, state } = await team();
  await shop.as("ANNA")("event.add", { ...route, event: "QUEUED", list: "OTHER,P" });
  await by("ANNA", "authorize");
  await by("ANNA", "authorize", { event: "QUEUED" });
  await by("ANNA", "submit", { event: "QUEUED" });

  await shop.call(operation, input);
  expect(await state()).toBe("validated");
  expect(await shop.finish("QUEUED")).toMatchObject({
    state: "validated",
    locked: false,
    failure: expect.stringContaining("valid approvals"),
  });
  expect(shop.files("TEST")).toEqual({});
});

test("each person counts once towards the number of approvals, and may withdraw", async () => {
  const { by, state } = await team({ approvals: 2 });
  await by("BEN", "authorize");
  expect(await by("BEN", "authorize")).toMatchObject({ state: "validated", approvalsGiven: 1 });
  expect(await by("CARL", "authorize")).toMatchObject({ state: "authorized", approvalsGiven: 2 });
  await expect(by("ANNA", "withdrawApproval")).rejects.toBeRefused("no-approval", "ANNA", "FIX");
  await by("BEN", "withdrawApproval");
  expect(await state()).toBe("validated");
});

test("approvals belong to one plan: other contents, another list or other options clear them", async () => {
  const { shop, by } = await team();
  let { planHash } = await by("BEN", "authorize");
  expect(await by("ANNA", "validate")).toMatchObject({ state: "authorized", planHash });

  shop.write("DEVELOPMENT", { "MAIN.NSP": program("two") });
  for (const [action, change] of [
    ["validate", {}],
    ["modify", { append: "OTHER,P", validate: true }],
    ["modify", { options: { transfer: "move" }, validate: true }],
  ]) {
    await by("ANNA", action, change);
    expect(await shop.show("FIX")).toMatchObject({ state: "validated", approvals: [] });
    await expect(by("BEN", "authorize", { planHash })).rejects.toBeRefused("plan-changed");
    ({ planHash } = await by("BEN", "authorize"));
  }
});

test("a rejection needs a comment, clears every approval, and leaves the plan to be read", async () => {
  const { shop, by } = await team();
  await by("BEN", "authorize");
  await expect(by("CARL", "reject", { comment: " " })).rejects.toBeRefused("bad-input", "say why");
  await by("CARL", "reject", { comment: "Not before the audit" });
  const rejected = await shop.show("FIX");
  expect(rejected).toMatchObject({
    state: "pending",
    planHash: null,
    plan: [{ name: "MAIN" }],
    approvals: [],
  });
  expect(rejected.rejection).toEqual({ user: "CARL", comment: "Not before the audit" });
  expect(reportOf(rejected)).toContain("The approval of BEN no longer stands.");
  expect(await by("CARL", "authorize")).toMatchObject({ state: "authorized", rejection: null });
});

test("an approval that errors refuse keeps its findings, so that they can be read and waived", async () => {
  const { shop, by } = await team();
  shop.write("TEST", { "MAIN.NSP": program("stray") });
  await by("ANNA", "modify", { list: "*,*" });
  await expect(by("BEN", "authorize", { options: { transfer: "move" } })).rejects.toBeRefused(
    "open-errors",
    "drift:",
  );
  expect(await shop.show("FIX")).toMatchObject({ planHash: null, options: { transfer: "copy" } });

  await expect(by("BEN", "authorize")).rejects.toBeRefused(
    "open-errors",
    "FIX cannot be authorized: it has 1 error",
  );
  const refused = await shop.show("FIX");
  expect(refused).toMatchObject({ state: "pending", approvals: [] });
  expect(findingsOf(refused)).toEqual(["drift MAIN"]);
  await by("BEN", "waive", { code: "drift", object: "MAIN", reason: "left over" });
  expect(await by("BEN", "authorize")).toMatchObject({ state: "authorized" });
});

test("a state or a plan that was forged in the database moves nothing", async () => {
  const { shop, by } = await team();
  await shop.query("update events set state = 'authorized' where name = 'FIX'");
  await expect(by("BEN", "submit")).rejects.toBeRefused("approvals-missing", "FIX", "0", "1");

  await by("BEN", "authorize");
  await shop.query(`update plan_entries e set source = (select min(hash) from contents where hash <> e.source)
                    where event_id = (select id from events where name = 'FIX')`);
  expect((await shop.submit("FIX")).failure).toContain("is not the one that was approved");
  expect(shop.files("TEST")).toEqual({});
});
