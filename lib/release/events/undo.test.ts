import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";
import { failAt } from "@/test/interruptions";
import { program, reportOf } from "@/test/sources";

const main = (text) => ({ "MAIN.NSP": program(text) });

const ddm = (name) => ({ "FILE.NSD": `DB: 001 FILE: 002  - ${name}\n` });

async function change(shop, files, options) {
  shop.write("DEVELOPMENT", files);
  return shop.release("DEVELOPMENT", "TEST", "*,*", options);
}

test("events are undone last first, and every moment on the way can still be read", async () => {
  const shop = await newApplication(main("one"));
  const added = { "new/ADDED.NSP": program("added") };
  const one = await change(shop, {});
  const two = await change(shop, { ...main("two"), ...added });
  const three = await change(shop, main("three"));
  await expect(shop.undo(two.name)).rejects.toBeRefused(
    "replaced-by-later-event",
    `(MAIN by ${three.name}). Undo ${three.name} first.`,
  );
  await expect(shop.undo(one.name)).rejects.toBeRefused(
    "replaced-by-later-event",
    `Undo ${three.name}, ${two.name} first.`,
  );

  const history = [
    ["2000-01-01T00:00Z", {}],
    [one.endedAt, { MAIN: 1 }],
    [two.endedAt, { ADDED: 1, MAIN: 2 }],
    [three.endedAt, { ADDED: 1, MAIN: 3 }],
  ];
  for (const [event, files, versions] of [
    [three, { ...main("two"), ...added }, { ADDED: 1, MAIN: 2 }],
    [two, main("one"), { MAIN: 1 }],
    [one, {}, {}],
  ]) {
    history.push([(await shop.undo(event.name)).undoneAt, versions]);
    expect(shop.files("TEST")).toEqual(files);
  }
  for (const [at, versions] of history) expect(await shop.versions("TEST", at), at).toEqual(versions);
  const then = { application: "SHOP", name: "MAIN", status: "TEST", at: two.endedAt };
  expect((await shop.call("object.source", then)).text).toBe(program("two"));
  expect(await shop.versions("CONTROL")).toEqual({ ADDED: 1, MAIN: 3 });
  await expect(shop.undo(one.name)).rejects.toBeRefused("wrong-event-state", "it is backed-out");
  expect(await shop.faults()).toEqual([]);
});

test("the undo of a move refills its origin, but leaves newer work there", async () => {
  const shop = await newApplication({ ...main("one"), "OTHER.NSP": program("other") });
  const toTest = await change(shop, main("two"), { transfer: "move" });
  const moved = shop.files("TEST");
  const toProduction = await shop.release("TEST", "PRODUCTION", "*,*", { transfer: "move" });
  expect(shop.files("TEST")).toEqual({});
  await expect(shop.undo(toTest.name)).rejects.toBeRefused(
    "replaced-by-later-event",
    `Undo ${toProduction.name} first`,
  );

  await shop.undo(toProduction.name);
  expect([shop.files("TEST"), shop.files("PRODUCTION")]).toEqual([moved, {}]);
  shop.write("DEVELOPMENT", main("newer"));
  await shop.undo(toTest.name);
  expect(shop.files("DEVELOPMENT")).toEqual({ ...moved, ...main("newer") });
  expect(await shop.faults()).toEqual([]);
});

test("an undo needs an authorizer of the path, and a reason to overwrite drift, which it stores", async () => {
  const shop = await newApplication(main("one"));
  await change(shop, {});
  const { name } = await change(shop, main("two"));
  await shop.call("user.add", { user: "ANNA", rights: ["administer", "authorize", "submit"] });
  await expect(shop.as("ANNA")("event.undo", { event: name })).rejects.toBeRefused(
    "not-an-authorizer",
    "not an authorizer",
  );
  await expect(shop.undo("SHOP-1")).rejects.toBeRefused(
    "not-an-authorizer",
    "no path INCORPORATION → CONTROL",
  );

  shop.write("TEST", main("patched"));
  expect(await shop.call("event.undoPreview", { event: name })).toMatchObject({
    objects: [{ name: "MAIN", placed: 2, restored: 1 }],
    drift: ["MAIN.NSP"],
  });
  await expect(shop.undo(name)).rejects.toHaveWayOut(`event undo ${name} --overwrite-drift`);
  const [, hash] = /content cat (\w+)/.exec(
    reportOf(await shop.undo(name, { overwriteDrift: "a bad patch" })),
  );
  expect(atob((await shop.call("content.read", { hash })).base64)).toBe(program("patched"));
  expect(shop.files("TEST")).toEqual(main("one"));
});

test("an undo never takes the file of another object, whatever reason is given", async () => {
  const shop = await newApplication(ddm("OLD"));
  await change(shop, {});
  const { name } = await shop.release("TEST", "RETIRE");
  await change(shop, ddm("NEW"));
  await expect(shop.undo(name, { overwriteDrift: "just do it" })).rejects.toBeRefused(
    "path-taken",
    /FILE.NSD is now the file of NEW/,
  );
  expect(shop.files("TEST")).toEqual(ddm("NEW"));
});

test("the undo of a move does not put an object back where another has taken its file", async () => {
  const shop = await newApplication(ddm("OLD"));
  await change(shop, {});
  const { name } = await shop.release("TEST", "PRODUCTION", "*,*", { transfer: "move" });
  await change(shop, ddm("NEW"));
  await shop.undo(name);
  expect(await shop.versions("TEST")).toEqual({ NEW: 1 });
  expect([shop.files("TEST"), shop.files("PRODUCTION")]).toEqual([ddm("NEW"), {}]);
  expect(await shop.faults()).toEqual([]);
});

test("an undo that fails puts the files back, and a release gives it up", async () => {
  const shop = await newApplication(main("one"));
  const { name } = await change(shop, main("two"));
  await failAt(shop, "event.undone");
  await expect(shop.undo(name)).rejects.toThrow("the disk broke");
  expect(shop.files("TEST")).toEqual(main("two"));
  expect(await shop.show(name)).toMatchObject({ state: "completed", locked: false });

  await shop.call("event.release", { event: name });
  expect(await shop.finish(name)).toMatchObject({ state: "completed", failure: null });
  expect(await shop.faults()).toEqual([]);
});
