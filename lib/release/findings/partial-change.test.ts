import { expect, test } from "vitest";
import { formatListEntry } from "@/lib/text/formats/object-list";
import { newApplication } from "@/test/installation";
import { findingsOf, program } from "@/test/natural";

const caller = (text) => ({ "CALLER.NSP": program("CALLNAT 'SUB'", `WRITE '${text}'`) });
const sub = (text) => ({ "SUB.NSN": program(`WRITE '${text}'`) });

/** `first` has changed both objects in TEST, and a later event the caller alone. */
async function halfWayThere() {
  const shop = await newApplication({ ...caller("one"), ...sub("one"), "SIDE.NSP": program("WRITE 'side'") });
  await shop.release("CONTROL", "TEST");
  expect(findingsOf(await shop.release("TEST", "PRODUCTION", "SIDE,P"))).toEqual([]);
  await shop.release("TEST", "PRODUCTION");
  shop.write("DEVELOPMENT", { ...caller("two"), ...sub("two") });
  const { name: first } = await shop.release("DEVELOPMENT", "TEST");
  shop.write("DEVELOPMENT", caller("three"));
  expect(findingsOf(await shop.release("DEVELOPMENT", "TEST", "CALLER,P"))).toEqual([]);
  return { ...shop, first };
}

test.each(["TEST", "CONTROL", "DEVELOPMENT"])(
  "from %s, half of an earlier event is pointed out, and its fix adds the rest",
  async (from) => {
    const { call, first, ...shop } = await halfWayThere();
    await call("path.set", { application: "SHOP", from, to: "PRODUCTION", authorizers: ["ADMIN"] });
    shop.write("DEVELOPMENT", { ...caller("four"), ...sub("unreleased") });
    const { name: event, findings } = await shop.propose(from, "PRODUCTION", "CALLER,P");
    expect(findings).toMatchObject([
      {
        code: "partial-change",
        severity: "warning",
        object: "CALLER",
        fix: [{ name: "SUB", type: "N", version: 2 }],
      },
    ]);
    expect(findings[0].message).toContain(`changes from ${first}, which also changed SUB (version 2)`);

    await call("event.modify", {
      event,
      append: findings[0].fix.map(formatListEntry).join("\n"),
      validate: true,
    });
    expect(findingsOf(await shop.approveAndSubmit(event))).toEqual([]);
    expect(shop.files("PRODUCTION")).toMatchObject(sub("two"));
  },
);

test("nothing is behind once the rest has gone ahead, or has been retired", async () => {
  const shop = await halfWayThere();
  const ahead = await shop.release("TEST", "PRODUCTION", "SUB,N");
  expect(findingsOf(ahead)).toEqual(["warning partial-change SUB"]);
  const found = async () => findingsOf(await shop.propose("TEST", "PRODUCTION", "CALLER,P"));
  expect(await found()).toEqual([]);
  await shop.undo(ahead.name);
  expect(await found()).toEqual(["warning partial-change CALLER"]);

  const { name: event } = await shop.propose("TEST", "RETIRE", "SUB,N");
  await shop.call("event.waive", { event, code: "still-used", object: "CALLER", reason: "Dead code" });
  await shop.approveAndSubmit(event);
  expect(await found()).toEqual([]);
});

test("an undo that would leave half of an earlier event says so", async () => {
  const { call, first, ...shop } = await halfWayThere();
  const { name: event } = await shop.release("TEST", "PRODUCTION", "SUB,N");
  expect((await call("event.undoPreview", { event })).findings).toEqual([]);
  await shop.release("TEST", "PRODUCTION", "CALLER,P");
  expect((await call("event.undoPreview", { event })).findings).toMatchObject([
    {
      code: "partial-change",
      object: "CALLER",
      message: expect.stringContaining(`from ${first}, and the undo takes back what that event did to SUB`),
    },
  ]);
});
