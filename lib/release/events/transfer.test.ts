import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";
import { findingsOf, program, reportOf } from "@/test/sources";

const main = (text) => ({ "MAIN.NSP": program(text) });
const other = { "lib/OTHER.NSP": program("other") };
const first = { ...main("one"), ...other };

test("the approved bytes go though the file is edited afterwards, and a move leaves the newer file", async () => {
  const shop = await newApplication(first);
  shop.write("DEVELOPMENT", main("approved"));
  const { name } = await shop.propose("DEVELOPMENT", "TEST", "*,*", { transfer: "move" });
  shop.write("DEVELOPMENT", main("newer"));
  const event = await shop.approveAndSubmit(name);
  expect(shop.files("TEST")).toEqual({ ...main("approved"), ...other });
  expect(shop.files("DEVELOPMENT")).toEqual(main("newer"));
  expect(reportOf(event)).toContain("MAIN.NSP was edited in DEVELOPMENT after validation");

  // The newer file grew from the version that left, so it is no regression.
  await shop.release("DEVELOPMENT", "TEST");
  expect(await shop.versions("TEST")).toEqual({ MAIN: 3, OTHER: 1 });
});

test("applymod 29 stops an event whose file was edited, until it is validated and approved again", async () => {
  const shop = await newApplication(first);
  const { name } = await shop.propose("DEVELOPMENT", "TEST", "MAIN,P", { stopIfEdited: true });
  shop.write("DEVELOPMENT", main("newer"));
  const stopped = await shop.approveAndSubmit(name);
  expect(stopped).toMatchObject({ locked: false, failure: expect.stringContaining("applymod 29") });
  expect(shop.files("TEST")).toEqual({});
  expect(await shop.call("event.validate", { event: name })).toMatchObject({ state: "validated" });
  await shop.approveAndSubmit(name);
  expect(shop.files("TEST")).toEqual(main("newer"));
});

test("from test, the placed versions go and not the files; a move leaves a version that came later", async () => {
  const shop = await newApplication(first);
  await shop.release("CONTROL", "TEST");
  const { name } = await shop.propose("TEST", "PRODUCTION", "*,*", { transfer: "move" });
  shop.write("DEVELOPMENT", main("two"));
  await shop.release("DEVELOPMENT", "TEST", "MAIN,P");
  const event = await shop.approveAndSubmit(name);
  expect(shop.files("PRODUCTION")).toEqual(first);
  expect(shop.files("TEST")).toEqual(main("two"));
  expect(await shop.versions("TEST")).toEqual({ MAIN: 2 });
  expect(reportOf(event)).toContain("MAIN: version 2 came after the one that was moved, and stays in TEST.");

  shop.write("TEST", main("tampered"));
  await shop.release("TEST", "PRODUCTION");
  expect(shop.files("PRODUCTION")).toEqual({ ...main("two"), ...other });
  await expect(shop.propose("CONTROL", "TEST", "*,*", { transfer: "move" })).rejects.toBeRefused(
    "option-not-for-route",
    "cannot be moved out of CONTROL",
  );
});

test("unchanged contents make no new version, even where two events bring the same change", async () => {
  const shop = await newApplication(first);
  shop.write("DEVELOPMENT", main("two"));
  const early = await shop.propose("DEVELOPMENT", "TEST");
  expect(early.plan.map(({ createsVersion }) => createsVersion)).toEqual([true, false]);
  await shop.release("DEVELOPMENT", "CONTROL");
  expect(await shop.approveAndSubmit(early.name)).toMatchObject({ state: "completed" });
  expect((await shop.release("DEVELOPMENT", "TEST")).plan).toMatchObject([
    { change: "unchanged" },
    { change: "unchanged" },
  ]);
  expect(await shop.versions("CONTROL")).toEqual({ MAIN: 2, OTHER: 1 });
  expect(await shop.faults()).toEqual([]);
});

test("a program that becomes a subprogram in another folder supersedes its old file", async () => {
  const shop = await newApplication(first);
  await shop.release("CONTROL", "TEST");
  shop.remove("DEVELOPMENT", "lib");
  shop.write("DEVELOPMENT", { "subs/OTHER.NSN": program("called") });
  const { name } = await shop.release("DEVELOPMENT", "TEST", "OTHER,N");
  expect(shop.files("TEST")).toEqual({ ...main("one"), "subs/OTHER.NSN": program("called") });
  expect((await shop.call("object.list", { application: "SHOP", search: "OTHER" })).items).toMatchObject([
    { type: "N", version: 2 },
  ]);
  await shop.undo(name);
  expect(shop.files("TEST")).toEqual(first);
});

test("a loadable travels in place of its source, with it under applymod 19, and not under 31", async () => {
  const [source, loadable] = [{ "SRC/MAIN.NSP": program("one") }, { "GP/MAIN.NGP": "\0\x01code" }];
  const shop = await newApplication({ ...source, ...loadable });
  const events = [];
  const sent = [
    [{}, loadable],
    [{ alwaysSendSource: true }, { ...source, ...loadable }],
    [{ omitLoadables: true }, source],
  ];
  for (const [options, files] of sent) {
    events.push(await shop.release("CONTROL", "TEST", "*,*", options));
    expect(shop.files("TEST")).toEqual(files);
  }
  await shop.undo(events[2].name);
  expect(shop.files("TEST")).toEqual({ ...source, ...loadable });
  expect(await shop.faults()).toEqual([]);
});

test("a check-out overwrites edits only with REPLACE, and its undo brings them back", async () => {
  const shop = await newApplication(first);
  await shop.release("CONTROL", "MAINTENANCE");
  shop.write("MAINTENANCE", main("fix"));
  await shop.release("MAINTENANCE", "CONTROL");
  shop.remove("DEVELOPMENT", "MAIN.NSP");
  const edits = { "moved/MAIN.NSP": program("my edits"), ...other };
  shop.write("DEVELOPMENT", edits);

  const careful = await shop.propose("CONTROL", "DEVELOPMENT");
  expect(findingsOf(careful)).toEqual(["local-change MAIN"]);
  await expect(shop.approveAndSubmit(careful.name)).rejects.toBeRefused("open-errors", "REPLACE", "Y");
  const { name } = await shop.release("CONTROL", "DEVELOPMENT", "*,*", { replace: true });
  expect(shop.files("DEVELOPMENT")).toEqual({ ...main("fix"), ...other });
  await shop.undo(name);
  expect(shop.files("DEVELOPMENT")).toEqual(edits);
});

test("a retirement removes an object from one status, from CONTROL last, and can be undone", async () => {
  const shop = await newApplication(first);
  await shop.release("CONTROL", "PRODUCTION");
  expect(findingsOf(await shop.propose("CONTROL", "RETIRE", "OTHER,P"))).toEqual(["still-placed OTHER"]);
  const fromProduction = await shop.release("PRODUCTION", "RETIRE", "OTHER,P");
  expect(shop.files("PRODUCTION")).toEqual(main("one"));
  const fromControl = await shop.release("CONTROL", "RETIRE", "OTHER,P");
  expect(await shop.versions("CONTROL")).toEqual({ MAIN: 1 });
  const kept = await shop.call("object.source", { application: "SHOP", name: "OTHER", version: 1 });
  expect(kept.text).toBe(program("other"));

  await shop.undo(fromControl.name);
  await shop.undo(fromProduction.name);
  expect(shop.files("PRODUCTION")).toEqual(first);
  expect(await shop.faults()).toEqual([]);
});
