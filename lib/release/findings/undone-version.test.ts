import { expect, test } from "vitest";
import { runDueWork } from "@/lib/release/production/run-due-work";
import { newApplication } from "@/test/installation";
import { findingsOf, program } from "@/test/natural";

const edition = (text) => ({ "MAIN.NSP": program(`WRITE '${text}'`) });

/** Version 2 is in TEST, and its event to PRODUCTION is approved. */
async function approvedForProduction() {
  const shop = await newApplication(edition("one"));
  await shop.release("CONTROL", "TEST");
  await shop.release("TEST", "PRODUCTION");
  const toTest = async (text) => {
    shop.write("DEVELOPMENT", edition(text));
    return (await shop.release("DEVELOPMENT", "TEST")).name;
  };
  const tested = await toTest("two");
  const { name: event } = await shop.propose("TEST", "PRODUCTION");
  await shop.call("event.authorize", { event });
  return { ...shop, toTest, tested, event };
}

test("a version that was undone from TEST is refused by hand, and goes once TEST has it again", async () => {
  const { call, tested, event, ...shop } = await approvedForProduction();
  await shop.undo(tested);
  const why = `Version 2 of MAIN was taken out of TEST when ${tested} was undone`;
  await expect(call("event.submit", { event })).rejects.toBeRefused("open-errors", why);
  await expect(call("event.submit", { event, schedule: { at: "2999-01-01" } })).rejects.toBeRefused(
    "open-errors",
    why,
  );
  await expect(call("event.authorize", { event })).rejects.toBeRefused("open-errors", why);
  expect((await call("event.originChanges", { event })).items).toEqual([
    { name: "MAIN", path: null, how: "withdrawn" },
  ]);
  await expect(shop.propose("TEST", "PRODUCTION", "MAIN,P,2")).rejects.toBeRefused(
    "version-not-held",
    `it went when ${tested} was undone`,
  );

  await shop.release("DEVELOPMENT", "TEST");
  expect(await shop.submit(event)).toMatchObject({ state: "completed" });
  expect(shop.files("PRODUCTION")).toEqual(edition("two"));
});

test.each([
  ["an undo", (shop) => shop.undo(shop.tested)],
  ["a retirement", (shop) => shop.release("TEST", "RETIRE")],
  [
    "a retirement of its successor",
    async (shop) => (await shop.toTest("three"), shop.release("TEST", "RETIRE")),
  ],
])("a schedule does not ship a version that %s took out of TEST", async (_, takeOut) => {
  const shop = await approvedForProduction();
  await shop.call("event.submit", { event: shop.event, schedule: { at: "2999-01-01" } });
  await takeOut(shop);
  await shop.query(`update events set schedule = schedule || '{"at": "2001-01-01T00:00:00Z"}'`);
  expect((await runDueWork(shop.runtime))[0].trouble).toContain("undone-version");
  expect(shop.files("PRODUCTION")).toEqual(edition("one"));
});

test("a version that was only superseded goes on, and a list may name it", async () => {
  const { call, event, toTest, ...shop } = await approvedForProduction();
  await toTest("three");
  await toTest("four");
  expect((await call("event.originChanges", { event })).items).toEqual([
    { name: "MAIN", path: null, how: "superseded" },
  ]);
  expect(await shop.submit(event)).toMatchObject({ state: "completed" });
  await shop.release("TEST", "PRODUCTION", "MAIN,P,3");
  expect(shop.files("PRODUCTION")).toEqual(edition("three"));

  shop.write("DEVELOPMENT", edition("never tested"));
  await shop.release("DEVELOPMENT", "CONTROL");
  await expect(shop.propose("TEST", "PRODUCTION", "MAIN,P,5")).rejects.toBeRefused(
    "version-not-held",
    "TEST",
  );
  await expect(shop.propose("TEST", "RETIRE", "MAIN,P,3")).rejects.toBeRefused("version-not-held", "TEST");
});

test("from CONTROL, an undo since the plan stops the event, and a later list may still name the version", async () => {
  const shop = await newApplication(edition("one"));
  shop.write("DEVELOPMENT", edition("two"));
  const checkedIn = await shop.release("DEVELOPMENT", "CONTROL");
  const { name: event } = await shop.propose("CONTROL", "PRODUCTION", "MAIN,P,2");
  await shop.call("event.authorize", { event });
  await shop.undo(checkedIn.name);
  await expect(shop.call("event.submit", { event })).rejects.toBeRefused(
    "open-errors",
    "taken out of CONTROL",
  );
  await shop.call("event.validate", { event });
  expect(findingsOf(await shop.show(event))).toEqual(["error undone-version MAIN"]);
  await shop.release("CONTROL", "PRODUCTION", "MAIN,P,2");
  expect(shop.files("PRODUCTION")).toEqual(edition("two"));
});

test("a named version does not go back over one that arrived after its approval", async () => {
  const { call, toTest, ...shop } = await approvedForProduction();
  const { name: event } = await shop.propose("TEST", "PRODUCTION", "MAIN,P,2");
  await call("event.authorize", { event });
  await toTest("three");
  await shop.release("TEST", "PRODUCTION");
  expect((await shop.submit(event)).failure).toContain("regression");
  expect(shop.files("PRODUCTION")).toEqual(edition("three"));
});

test.each(["CONTROL", "DEVELOPMENT"])(
  "from %s, an undo in TEST stops a plan that was made before it, and is a warning for a later one",
  async (from) => {
    const { call, tested, ...shop } = await approvedForProduction();
    await call("path.set", { application: "SHOP", from, to: "PRODUCTION", authorizers: ["ADMIN"] });
    const { name: event } = await shop.propose(from, "PRODUCTION");
    await call("event.authorize", { event });
    await shop.undo(tested);
    await expect(call("event.submit", { event })).rejects.toBeRefused("open-errors", "was taken out of TEST");
    expect((await shop.propose(from, "PRODUCTION")).findings).toMatchObject([
      {
        code: "backed-out-version",
        severity: "warning",
        message: expect.stringContaining(`out of TEST when ADMIN undid ${tested}`),
      },
    ]);
    await shop.release("DEVELOPMENT", "TEST");
    expect(findingsOf(await shop.submit(event))).toEqual([]);
  },
);

test("no new version is built with an undone copycode unseen, and the fix builds it with the one before", async () => {
  const main = (text) => ({ "MAIN.NSP": program("INCLUDE BANNER", `WRITE '${text}'`) });
  const shop = await newApplication({ ...main("one"), "BANNER.NSC": "WRITE 'good'\n" });
  await shop.release("CONTROL", "TEST");
  shop.write("DEVELOPMENT", { "BANNER.NSC": "WRITE 'bad'\n" });
  await shop.undo((await shop.release("DEVELOPMENT", "TEST", "BANNER,C")).name);
  shop.write("DEVELOPMENT", main("two"));
  const { name: event, findings } = await shop.propose("DEVELOPMENT", "TEST", "MAIN,P");
  expect(findings).toMatchObject([
    { code: "undone-version", severity: "error", object: "MAIN", fix: [{ name: "BANNER", version: 1 }] },
  ]);

  await shop.call("event.modify", { event, append: "BANNER,C,1" });
  expect(findingsOf(await shop.approveAndSubmit(event))).toEqual([]);
  await shop.release("CONTROL", "PRODUCTION", "MAIN,P,TEST", { expand: "subordinates" });
  expect(shop.files("PRODUCTION")).toEqual({ ...main("two"), "BANNER.NSC": "WRITE 'good'\n" });
});
