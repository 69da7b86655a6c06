import fc from "fast-check";
import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";
import { program } from "@/test/sources";

async function shopWith(files) {
  const shop = await newApplication(files);
  const scan = (text, more) => shop.call("search.scan", { application: "SHOP", text, ...more });
  const lines = async (text, more) =>
    (await scan(text, more)).items.map(({ name, version, line }) => `${name}.${version}:${line}`);
  return { ...shop, scan, lines };
}

test("a text is found between blanks, or anywhere if the scan is absolute, in either case", async () => {
  const { lines, scan } = await shopWith({
    "A.NSP": "RATE := 1\nMOVE #RATE TO X\nWRITE 'RATE'\n\tadd 1 to rate\r\nRATES RATE\nA (1.*)\n",
    "B.NSP": "0010RATE := 2\n",
    "C.cbl": Buffer.from("d9c1e3c540f115", "hex"),
  });
  expect(await lines("RATE")).toEqual(["A.1:1", "A.1:4", "A.1:5", "B.1:1", "C.1:1"]);
  expect(await lines("RATE", { absolute: true, name: "A" })).toEqual([
    "A.1:1",
    "A.1:2",
    "A.1:3",
    "A.1:4",
    "A.1:5",
  ]);
  expect(await lines("rate", { matchCase: true })).toEqual(["A.1:4"]);
  expect(await lines("(1.*)")).toEqual(["A.1:6"]);
  expect(await lines("RATE", { types: ["3COS"] })).toEqual(["C.1:1"]);
  expect((await scan("RATE", { offset: 2, limit: 1 })).items).toMatchObject([
    { text: "RATES RATE", places: [[6, 10]] },
  ]);
});

test("a line with a password or cipher is neither found, counted nor shown as context", async () => {
  const { scan } = await shopWith({
    "A.NSP": "FIND A PASSWORD='x'\nFIND B passw='x'\nFIND C\nFIND D CIPHER=1\nFIND E CIPH=1\nEND\n",
  });
  expect(await scan("FIND", { context: 3 })).toMatchObject({
    total: 1,
    items: [{ line: 3, before: [], after: [{ line: 6, text: "END" }] }],
  });
});

test("a scan reads the latest versions, a range of versions, or what a status holds", async () => {
  const shop = await shopWith({ "A.NSP": program("old"), "B.NSP": program("b"), "GP/C.NGP": "\0\x01" });
  await shop.release("CONTROL", "TEST", "A,P");
  shop.write("DEVELOPMENT", { "A.NSP": program("new") });
  await shop.release("DEVELOPMENT", "CONTROL", "A,P");
  expect(await shop.lines("WRITE")).toEqual(["A.2:1", "B.1:1"]);
  expect(await shop.lines("WRITE", { fromVersion: 1, name: "A<" })).toEqual(["A.1:1", "A.2:1"]);
  expect(await shop.lines("WRITE", { status: "TEST" })).toEqual(["A.1:1"]);
  expect(await shop.lines("WRITE", { status: "TEST", at: "2001-01-01" })).toEqual([]);
  expect((await shop.scan("WRITE")).notes).toEqual([
    "Passed over 1 version without a source in text: C (version 1).",
  ]);
  await expect(shop.scan("WRITE", { status: "TEST", fromVersion: 1 })).rejects.toBeRefused(
    "conflicting-options",
    "not both",
  );
  await expect(shop.scan("WRITE", { fromVersion: 2, toVersion: 1 })).rejects.toBeRefused("empty-range");
  await expect(shop.scan(" ")).rejects.toBeRefused("bad-input", "say what to look for");
});

test("on threads, any page is that part of the whole answer", async () => {
  const names = Array.from({ length: 1100 }, (_, at) => `P${String(at).padStart(4, "0")}`);
  const { lines, scan } = await shopWith(
    Object.fromEntries(names.map((name, at) => [`${name}.NSP`, `STOP\nSTOP\n${program(at % 700)}`])),
  );
  const all = await lines("STOP");
  expect(all).toEqual(names.flatMap((name) => [`${name}.1:1`, `${name}.1:2`]));
  for (const [offset, limit] of [
    [0, 3],
    [0, 1501],
    [995, 10],
    [2195, 50],
  ])
    expect(await lines("STOP", { offset, limit })).toEqual(all.slice(offset, offset + limit));
  expect(await scan("'5'", { limit: 1 })).toMatchObject({ scanned: 1100, found: 2, total: 2 });
});

test("the filters that a first scan leaves hide no hit, and spare reading the rest", async () => {
  const words = fc.sample(fc.string({ unit: fc.constantFrom(..."aB1-#éß"), minLength: 4 }), {
    seed: 4,
    numRuns: 30,
  });
  const { lines, query } = await shopWith(
    Object.fromEntries(words.map((word, at) => [`P${at}.NSP`, `${"* ü\n".repeat(at * 20)}WRITE ${word}\n`])),
  );
  await lines("ANY");
  for (const [at, word] of words.entries())
    expect(await lines(word.replace(/[aé]/g, (letter) => letter.toUpperCase()))).toContain(
      `P${at}.1:${at * 20 + 1}`,
    );
  await query("update text_filters set bits = '\\x00'");
  expect(await lines("WRITE")).toEqual([]);
  await query("delete from text_filters");
  expect(await lines("WRITE")).toHaveLength(30);
});
