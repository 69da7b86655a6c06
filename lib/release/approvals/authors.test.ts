import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";
import { findingsOf, lines, program } from "@/test/natural";
import { runPaceline } from "@/test/process";

const application = "SHOP";
const people = ["ANNA", "BEN", "CARL"];

/** Everyone approves everywhere, with separate authority on the way to PRODUCTION. ADMIN has imported. */
async function team() {
  const shop = await newApplication({
    "MAIN.NSP": program("INCLUDE BANNER"),
    "SIDE.NSP": program("WRITE 'side'"),
    "BANNER.NSC": lines("WRITE 'banner'"),
  });
  const { call, as } = shop;
  await shop.release("CONTROL", "TEST");
  await shop.release("TEST", "PRODUCTION");
  for (const user of people) await call("user.add", { user, rights: ["authorize", "submit"] });
  const authorizers = [...people, "ADMIN"];
  await call("path.set", { application, from: "DEVELOPMENT", to: "TEST", authorizers });
  for (const from of ["TEST", "DEVELOPMENT"])
    await call("path.set", { application, from, to: "PRODUCTION", authorizers, separateAuthority: true });
  const add = async (user, from, to, list, options) =>
    (await as(user)("event.add", { application, from, to, list, options, validate: true })).name;
  return {
    ...shop,
    add,
    async save(user, name, text, type = "P") {
      const address = { application, status: "DEVELOPMENT", name, type };
      const { hash } = await as(user)("editor.open", address);
      await as(user)("editor.save", { ...address, hash, text });
    },
    toTest: async (user, list, options) =>
      (await shop.approveAndSubmit(await add(user, "DEVELOPMENT", "TEST", list, options))).name,
    promote: async (user, event) => (await as(user)("event.promote", { event, to: "PRODUCTION" })).name,
    async approvers(event) {
      const may = [];
      for (const user of authorizers)
        if (!(await as(user)("event.show", { event })).refusals.authorize) may.push(user);
      return may;
    },
  };
}

test("a developer cannot approve their change after a reviewer promotes it, and the reviewer can", async () => {
  const shop = await team();
  shop.write("DEVELOPMENT", { "SIDE.NSP": program("WRITE 'anna'") });
  const event = await shop.promote("BEN", await shop.toTest("ANNA", "SIDE,P"));
  expect(await shop.approvers(event)).toEqual(["BEN", "CARL", "ADMIN"]);
  await expect(shop.as("ANNA")("event.authorize", { event })).rejects.toBeRefused(
    "separate-authority",
    "they made a change that it brings to PRODUCTION",
  );
  const waiting = async (user) => (await shop.as(user)("event.list", { view: "to-approve" })).total;
  expect([await waiting("ANNA"), await waiting("BEN")]).toEqual([0, 1]);

  // The same list by hand is a promotion too. Any other list or option is a choice.
  expect(await shop.approvers(await shop.add("BEN", "TEST", "PRODUCTION", "SIDE,P,2"))).toContain("BEN");
  expect(await shop.approvers(await shop.add("BEN", "TEST", "PRODUCTION", "SIDE,P"))).toEqual([
    "CARL",
    "ADMIN",
  ]);
  expect(
    await shop.approvers(await shop.add("BEN", "TEST", "PRODUCTION", "SIDE,P,2", { transfer: "move" })),
  ).not.toContain("BEN");

  await shop.as("BEN")("event.authorize", { event });
  await shop.submit(event);
  expect((await shop.call("event.evidence", { event })).authors).toEqual(["ANNA"]);
});

test("an author is barred where approving is what validates the event", async () => {
  const shop = await team();
  await shop.save("ANNA", "SIDE", program("WRITE 'anna'"));
  const { name: event } = await shop.as("BEN")("event.add", {
    application,
    from: "DEVELOPMENT",
    to: "PRODUCTION",
    list: "*,*",
  });
  await expect(shop.as("ANNA")("event.authorize", { event })).rejects.toBeRefused(
    "separate-authority",
    "separate authority",
  );
  expect((await shop.as("CARL")("event.authorize", { event })).state).toBe("authorized");
});

test("whoever saved or released any version that PRODUCTION lacks is barred, until it has that version", async () => {
  const shop = await team();
  await shop.save("ANNA", "SIDE", program("WRITE 'anna'"));
  const first = await shop.toTest("BEN", "SIDE,P");
  await shop.save("CARL", "SIDE", program("WRITE 'anna'", "WRITE 'carl'"));
  const second = await shop.promote("ADMIN", await shop.toTest("CARL", "SIDE,P"));
  expect(await shop.approvers(second)).toEqual(["ADMIN"]);
  const older = await shop.promote("ADMIN", first);
  expect(await shop.approvers(older)).toEqual(["CARL", "ADMIN"]);

  await shop.approveAndSubmit(older);
  await shop.call("event.validate", { event: second });
  expect(await shop.approvers(second)).toEqual(["ANNA", "BEN", "ADMIN"]);
  await shop.as("ANNA")("event.authorize", { event: second });
  // Without the older release, ANNA's own change would go on her approval.
  await shop.undo(older);
  expect(await shop.submit(second)).toMatchObject({
    state: "validated",
    failure: expect.stringContaining("0 of the 1 valid approvals"),
  });
});

test("a save counts for the version that it went into, through a rename and inside a user of a copycode", async () => {
  const shop = await team();
  await shop.save("ANNA", "BANNER", lines("WRITE 'anna'"), "C");
  const waiting = await shop.add("ADMIN", "DEVELOPMENT", "TEST", "BANNER,C", { expand: "users" });
  await shop.save("BEN", "BANNER", lines("WRITE 'too late'"), "C");
  await shop.approveAndSubmit(waiting);
  await shop.call("application.rename", { application, to: "STORE" });
  const route = { application: "STORE", from: "TEST", to: "PRODUCTION" };
  const { name } = await shop.call("event.add", { ...route, list: "MAIN,P", validate: true });
  expect((await shop.show(name)).authors).toEqual(["ADMIN", "ANNA"]);
});

test("an edit that a check-out overwrote makes no author", async () => {
  const shop = await team();
  await shop.save("ANNA", "SIDE", program("WRITE 'dropped'"));
  await shop.release("CONTROL", "DEVELOPMENT", "SIDE,P", { replace: true });
  await shop.save("BEN", "SIDE", program("WRITE 'ben'"));
  expect((await shop.show(await shop.add("ADMIN", "DEVELOPMENT", "PRODUCTION", "SIDE,P"))).authors).toEqual([
    "BEN",
  ]);
});

test("a reviewer is told before a change costs them their say, and who would be left", async () => {
  const shop = await team();
  shop.write("DEVELOPMENT", { "SIDE.NSP": program("WRITE 'anna'") });
  const event = await shop.promote("ANNA", await shop.toTest("ANNA", "SIDE,P"));
  const warning = async (user) => (await shop.as(user)("event.show", { event })).changeWarning;
  expect(await warning("ANNA")).toBeNull();
  expect(await warning("BEN")).toContain(
    "you can no longer approve it (separate authority). ADMIN, CARL still can",
  );
  await shop.call("path.set", { application, from: "TEST", to: "PRODUCTION", authorizers: ["ANNA", "BEN"] });
  expect(await warning("BEN")).toContain("That leaves nobody to approve it");
});

test("a new description or request clears the approvals, and a new time does not", async () => {
  const { call, as, add, ...shop } = await team();
  const event = await add("ANNA", "TEST", "PRODUCTION", "SIDE,P");
  const { name: request } = await call("request.add", { subject: "Totals" });
  for (const [change, state] of [
    [{ schedule: { at: "2999-01-01" } }, "authorized"],
    [{ description: "Something else" }, "validated"],
    [{ request }, "validated"],
  ]) {
    const { revision } = await as("BEN")("event.authorize", { event });
    expect((await as("ANNA")("event.modify", { event, ...change })).state).toBe(state);
    await expect(as("CARL")("event.authorize", { event, revision })).rejects.toBeRefused("event-changed");
  }
  expect((await shop.show(event)).approvals).toEqual([]);
});

test("promoting twice, even at once, leads to one event, and again after its undo", async () => {
  const shop = await team();
  shop.write("DEVELOPMENT", { "SIDE.NSP": program("WRITE 'anna'") });
  const tested = await shop.toTest("ANNA", "SIDE,P");
  const [event, twin] = await Promise.all([shop.promote("BEN", tested), shop.promote("CARL", tested)]);
  expect(twin).toBe(event);
  await shop.approveAndSubmit(event);
  expect((await runPaceline(shop.env, ["event", "promote", tested, "PRODUCTION"])).stdout).toBe(
    `${tested} has been promoted already. ${event} is completed.\n`,
  );
  await shop.undo(event);
  const anew = await shop.promote("BEN", tested);
  expect(anew).not.toBe(event);
  await shop.call("event.purge", { event: anew });
  await shop.approveAndSubmit(await shop.add("BEN", "TEST", "PRODUCTION", "*,*"));
  await expect(shop.promote("BEN", tested)).rejects.toBeRefused("nothing-to-promote", "PRODUCTION");
});

test("promoting an old event does not take PRODUCTION back, unless that event went back itself", async () => {
  const shop = await team();
  const edit = (text) => (
    shop.write("DEVELOPMENT", { "SIDE.NSP": program(text) }),
    shop.toTest("ANNA", "SIDE,P")
  );
  const older = await edit("WRITE 'two'");
  await shop.approveAndSubmit(await shop.promote("BEN", await edit("WRITE 'three'")));
  const late = await shop.promote("BEN", older);
  const { name: copy } = await shop.call("event.copy", { event: late });
  await shop.call("event.validate", { event: copy });
  for (const each of [late, copy])
    expect(findingsOf(await shop.show(each))).toEqual(["error regression SIDE"]);
  const back = await shop.release("CONTROL", "TEST", "SIDE,P,2");
  const event = await shop.promote("ADMIN", back.name);
  expect(findingsOf(await shop.show(event))).toEqual([]);
  // Going back was ADMIN's decision, so it needs a second person.
  expect(await shop.approvers(event)).toEqual(people);
});

test("timing, copying or refreshing a promotion bars nobody, and one that has lost its list is no promotion", async () => {
  const shop = await team();
  const ben = shop.as("BEN");
  shop.write("DEVELOPMENT", { "SIDE.NSP": program("WRITE 'anna'") });
  const tested = await shop.toTest("ANNA", "SIDE,P");
  const event = await shop.promote("BEN", tested);
  for (const schedule of [{ at: "2999-01-01" }, null]) await ben("event.modify", { event, schedule });
  const { name: copy } = await ben("event.copy", { event });
  await ben("event.authorize", { event: copy });
  await ben("event.authorize", { event });
  await shop.undo((await shop.submit(event)).name);
  await ben("event.refresh", { event });
  await ben("event.authorize", { event });

  for (const each of [event, copy]) await ben("event.modify", { event: each, list: "MAIN,P" });
  expect([event, copy]).not.toContain(await shop.promote("BEN", tested));
});

test("a refusal does not send the user to someone who is barred too", async () => {
  const shop = await team();
  shop.write("DEVELOPMENT", { "SIDE.NSP": program("WRITE 'anna'") });
  await shop.toTest("ANNA", "SIDE,P");
  const event = await shop.add("BEN", "TEST", "PRODUCTION", "*,*");
  await expect(shop.as("BEN")("event.authorize", { event })).rejects.toBeRefused(
    "separate-authority",
    "Ask CARL or ADMIN.",
  );
});
