import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";
import { readFiles, scratchFolder } from "@/test/files";
import { program } from "@/test/sources";
import { saveUploadedFile } from "./uploaded-file";

const side = (more = {}) => ({ application: "SHOP", ...more });
const marksOf = ({ items }) => items.map(({ mark, name }) => `${mark} ${name}`);
const textsOf = ({ before, after }) => [before.object?.text, after.object?.text];

/** TEST has KEPT, EDITED and GONE at version 1. DEVELOPMENT has EDITED changed, NEW added and GONE removed. */
async function editedShop() {
  const shop = await newApplication({
    "KEPT.NSP": program("kept"),
    "EDITED.NSP": program("old"),
    "GONE.NSP": program("gone"),
  });
  await shop.release("CONTROL", "TEST");
  shop.write("DEVELOPMENT", { "EDITED.NSP": program("new"), "sub/NEW.NSP": program("fresh") });
  shop.remove("DEVELOPMENT", "GONE.NSP");
  return { ...shop, sides: { before: side({ status: "TEST" }), after: side({ status: "DEVELOPMENT" }) } };
}

test("lists pair objects by name, and are searched, filtered and paged with their counts kept", async () => {
  const { call, sides } = await editedShop();
  expect(marksOf(await call("compare.lists", sides))).toEqual(["! EDITED", "> GONE", "= KEPT", "< NEW"]);
  const page = await call("compare.lists", { ...sides, marks: ["!", ">", "<"], offset: 1, limit: 1 });
  expect(page).toMatchObject({ total: 3, counts: { "=": 1, "!": 1, ">": 1, "<": 1 } });
  expect(page.items).toEqual([
    { mark: ">", name: "GONE", type: "P", before: { type: "P", version: 1 }, after: null, note: null },
  ]);
  expect(marksOf(await call("compare.lists", { ...sides, search: "K>" }))).toEqual(["= KEPT", "< NEW"]);
});

test("the patch of two lists makes the first folder into the second", async () => {
  const { call, sides, files } = await editedShop();
  const folder = scratchFolder(files("TEST"));
  const { base64, equal } = await call("compare.patch", { ...sides, of: "lists" });
  execFileSync("git", ["apply"], { cwd: folder, input: Buffer.from(base64, "base64") });
  expect([equal, readFiles(folder)]).toEqual([false, files("DEVELOPMENT")]);
});

test("a side is a version, a status now or earlier, what an event brought, or a location's file", async () => {
  const shop = await editedShop();
  const [{ at }] = await shop.query("select max(opened_at) as at from placements");
  const event = await shop.release("DEVELOPMENT", "TEST", "EDITED,P");
  shop.write("TEST", { "EDITED.NSP": program("drift") });
  const compare = (first, second) =>
    shop.call("compare.objects", {
      before: side({ name: "EDITED", ...first }),
      after: side({ name: "EDITED", ...second }),
    });

  expect(textsOf(await compare({ version: 1 }, {}))).toEqual([program("old"), program("new")]);
  expect(textsOf(await compare({ status: "TEST", at: at.toISOString() }, { status: "TEST" }))).toEqual([
    program("old"),
    program("new"),
  ]);
  expect(textsOf(await compare({ status: "TEST" }, { status: "TEST", files: true }))).toEqual([
    program("new"),
    program("drift"),
  ]);
  expect((await compare({ version: 2 }, { status: "DEVELOPMENT" })).mark).toBe("=");
  expect(await compare({ status: "PRODUCTION" }, {})).toMatchObject({
    mark: "<",
    notes: ["SHOP in PRODUCTION has no EDITED."],
  });
  const brought = side({ status: "TEST", event: event.name });
  expect(marksOf(await shop.call("compare.lists", { before: brought, after: brought }))).toEqual([
    "= EDITED",
  ]);
});

test("across applications, the same text in two code pages is equal and a changed type is not", async () => {
  const shop = await newApplication({
    "A.NSP": program("grün"),
    "B.NSP": program("b"),
    "C.NSP": program("grün"),
  });
  const latin = (text) => Buffer.from(program(text), "latin1");
  await shop.importFiles("OTHER", { "A.NSP": latin("grün"), "B.NSN": program("b"), "C.NSP": latin("böse") });
  const { items } = await shop.call("compare.lists", { before: side(), after: { application: "OTHER" } });
  expect(items.map(({ mark, note }) => [mark, note])).toEqual([
    ["=", "the same text, in two code pages: utf-8 and latin-1"],
    ["!", "the type changes from P to N"],
    ["!", null],
  ]);
});

test("a list that ignores comments marks as equal what differs only in them, and says so", async () => {
  const { call, sides, write } = await editedShop();
  write("DEVELOPMENT", { "KEPT.NSP": `* Why\n${program("kept")}` });
  expect(marksOf(await call("compare.lists", sides))).toContain("! KEPT");
  const lists = await call("compare.lists", { ...sides, ignore: ["comment-lines"], marks: ["="] });
  expect(lists).toMatchObject({
    items: [{ name: "KEPT", note: "equal but for what is ignored" }],
    notes: ["Ignored: comment lines."],
  });
});

test("a list names what is too long for anything to be ignored, and its patch names what has only moved", async () => {
  const long = "SKIP 1\n".repeat(150_001);
  const shop = await newApplication({ "LONG.NSP": long, "MOVED.NSP": program("a") });
  shop.remove("DEVELOPMENT", "MOVED.NSP");
  shop.write("DEVELOPMENT", { "LONG.NSP": `* Why\n${long}`, "sub/MOVED.NSP": program("a") });
  const sides = { before: side({}), after: side({ status: "DEVELOPMENT" }) };
  expect((await shop.call("compare.lists", { ...sides, ignore: ["comment-lines"] })).notes).toEqual([
    "Ignored: comment lines.",
    expect.stringMatching(/^LONG: Nothing was ignored/),
  ]);
  expect((await shop.call("compare.patch", { ...sides, of: "lists" })).notes).toEqual([
    "This patch does not move 1 unchanged file that the second side has under another path: MOVED.NSP.",
  ]);
});

test("loadables are compared by hash, apart from their sources", async () => {
  const shop = await newApplication({
    "SRC/A.NSP": program("a"),
    "GP/A.NGP": "\0\x01",
    "SRC/B.NSP": program("b"),
  });
  shop.write("DEVELOPMENT", { "SRC/A.NSP": program("a"), "GP/A.NGP": "\0\x02" });
  const sides = (loadable) => ({
    before: side({ loadable }),
    after: side({ status: "DEVELOPMENT", loadable }),
  });
  expect(marksOf(await shop.call("compare.lists", sides(false)))).toEqual(["= A", "= B"]);
  expect(marksOf(await shop.call("compare.lists", sides(true)))).toEqual(["! A"]);
});

test("an upload is compared by the rules of the object that it is held against", async () => {
  const { call, runtime } = await editedShop();
  const id = await saveUploadedFile(runtime.config, [Buffer.from(`* Mine\n${program("kept")}`)]);
  const sides = { before: { upload: { id, fileName: "C:\\mine.txt" } }, after: side({ name: "KEPT" }) };
  expect(await call("compare.objects", sides)).toMatchObject({
    mark: "!",
    before: { label: "the file mine.txt", stored: false },
  });
  expect((await call("compare.objects", { ...sides, ignore: ["comment-lines"] })).mark).toBe("=");
  await expect(saveUploadedFile(runtime.config, [Buffer.alloc(2 ** 24 + 1)])).rejects.toBeRefused(
    "too-large",
    "16 MB at most",
  );
});

test("a side that makes no sense is refused with its field, and none can name a path", async () => {
  const { call } = await editedShop();
  const refusals = [
    [{ path: "KEPT.NSP" }, "after", "Unrecognized key"],
    [{ upload: { id: "../config.json", fileName: "a" } }, "after.upload.id", "UUID"],
    [{ upload: { id: crypto.randomUUID(), fileName: "a" } }, "after.upload", "is gone"],
    [{}, "after.application", "Name an application"],
    [{ application: "SHIP" }, "after.application", "There are: SHOP"],
    [side({ files: true }), "after.status", "CONTROL has no location"],
    [side({ status: "TEST", files: true, at: "2026-01-01" }), "after.at", "as they are now"],
    [side({ name: "*" }), "after.name", "more than one"],
    [side({ name: "NONE" }), "before.name", "has no NONE"],
  ];
  for (const [after, field, words] of refusals) {
    await expect(call("compare.objects", { before: side({ name: "NONE" }), after })).rejects.toMatchObject({
      field,
      message: expect.stringContaining(words),
    });
  }
});
