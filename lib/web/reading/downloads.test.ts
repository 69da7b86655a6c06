import { randomBytes } from "node:crypto";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { evidencePage } from "@/lib/admin/evidence/evidence-page";
import { openSides } from "@/lib/analysis/comparisons/open-side";
import { streamPairs } from "@/lib/analysis/comparisons/pairs";
import { perform } from "@/lib/assembly/operations/perform";
import { findOperation } from "@/lib/assembly/operations/registry";
import { hashOf } from "@/lib/platform/contents/packed";
import { listAsCsv } from "@/lib/text/compare/list-csv";
import { address, newToken, openApi } from "@/test/api";
import { newApplication } from "@/test/installation";
import { until } from "@/test/process";
import { readBody } from "./reader";

const actor = { username: "ADMIN", channel: "command", systemUser: "test" };

function spools({ env }) {
  const folder = join(env.PACELINE_HOME, "scratch");
  return existsSync(folder) ? readdirSync(folder) : [];
}

/** Answers a body, and whether that waited in a file. */
async function downloader(shop) {
  const [{ gateway }, token] = [await openApi(shop), await newToken(shop)];
  return async (path, input) => {
    const query = new URLSearchParams(
      Object.entries(input).map(([name, value]) => [
        name,
        typeof value === "string" ? value : JSON.stringify(value),
      ]),
    );
    const headers = { authorization: `Bearer ${token}` };
    const response = await gateway.api(new Request(`${address}/api/v1/${path}?${query}`, { headers }));
    const spooled = spools(shop).length > 0;
    const bytes = Buffer.from(await response.arrayBuffer());
    expect(spools(shop)).toEqual([]);
    return { status: response.status, spooled, hash: hashOf(bytes), text: bytes.toString() };
  };
}

const sentAs = (body, spooled) => ({ status: 200, spooled, hash: hashOf(Buffer.from(body)) });
const large = randomBytes(2_500_001);
const hash = hashOf(large);
const files = { "GP/LARGE.NGP": large, "SMALL.NSP": "END\n" };

test("a large content goes through a file, as bytes and as JSON, and a small one does not", async () => {
  const shop = await newApplication(files);
  const download = await downloader(shop);
  for (const [name, bytes, spooled] of [
    ["LARGE", large, true],
    ["SMALL", "END\n", false],
  ]) {
    const input = { application: "SHOP", name };
    const whole = await shop.call("object.read", input);
    expect(await download("download/object", input)).toMatchObject(sentAs(bytes, spooled));
    expect(await download("download/content", { hash: whole.hash })).toMatchObject(sentAs(bytes, spooled));
    expect(await download("object/read", input)).toMatchObject(sentAs(JSON.stringify(whole), spooled));
  }
  expect(JSON.parse((await download("download/content", { hash: "0".repeat(64) })).text).code).toBe(
    "no-content",
  );
});

test("nothing is sent of a large content that is damaged, even at its very end", async () => {
  const shop = await newApplication(files);
  const download = await downloader(shop);
  const altered = Buffer.from(large);
  altered[altered.length - 1] ^= 1;
  await shop.query("alter table contents disable trigger all");
  for (const compressed of [
    gzipSync(altered),
    gzipSync(large).subarray(0, -100),
    gzipSync(large.subarray(1)),
    gzipSync(Buffer.concat([large, large])),
    large,
    Buffer.alloc(0),
  ]) {
    await shop.query("update contents set compressed = $1 where hash = $2", [compressed, hash]);
    const { status, text } = await download("download/content", { hash });
    expect([status, JSON.parse(text).code]).toEqual([503, "content-damaged"]);
    expect(await shop.faults()).toEqual([expect.stringContaining(`${hash} is damaged`)]);
  }
});

test("a client that leaves ends the reading of a content, and its file goes", async () => {
  const shop = await newApplication(files);
  const { runtime } = shop;
  const operation = findOperation("content.read");
  let pieces = 0;
  const deliverBytes = async () => {
    pieces++;
    throw new Error("Gone");
  };
  await expect(perform(runtime, actor, operation, { hash }, { deliverBytes })).rejects.toThrow("Gone");
  expect(pieces).toBe(1);

  const early = new AbortController();
  const reading = readBody({ runtime, actor, left: early.signal }, operation, { hash }, "content");
  runtime.pool.once("acquire", () => setImmediate(() => early.abort()));
  await expect(reading).rejects.toBeRefused("abandoned");
  expect(spools(shop)).toEqual([]);

  const late = new AbortController();
  await readBody({ runtime, actor, left: late.signal }, operation, { hash }, "content");
  expect(spools(shop)).toHaveLength(1);
  late.abort();
  await until(() => spools(shop).length === 0);
});

test("a comparison, its patch, release notes and the evidence are delivered in batches, and read as they do whole", async () => {
  const names = Array.from({ length: 2050 }, (_, at) => `P${String(at).padStart(4, "0")}`);
  const source = (name) => `* <é> ${name} ${"-".repeat(600)}\nEND\n`;
  const shop = await newApplication(
    {
      ...Object.fromEntries(names.map((name) => [`${name}.NSP`, source(name)])),
      "GP/A.NGP": "\0a",
      "GP/Z.NGP": "\0z",
    },
    {},
  );
  const download = await downloader(shop);
  const event = shop.imported.applications[0].event;
  await shop.query(
    `insert into findings (event_id, code, severity, object_id, message, evidence)
     select event_id, 'not-checked', 'note', object_id, 'It is <odd>.', '' from plan_entries`,
  );
  const batchesOf = async (name, input) => {
    const batches = [];
    const deliver = async (items, field = "items") => void batches.push(`${field} ${items.length}`);
    await perform(shop.runtime, actor, findOperation(name), input, { deliver });
    return batches;
  };

  const sides = { before: { application: "SHOP", status: "TEST" }, after: { application: "SHOP" } };
  const list = await shop.call("compare.lists", sides);
  expect(list.items.map(({ name }) => name)).toEqual(["A", ...names, "Z"]);
  expect(await batchesOf("compare.lists", sides)).toEqual(["items 2000", "items 52"]);
  expect((await download("compare/lists", sides)).text).toBe(JSON.stringify(list));
  expect((await download("download/comparison.csv", sides)).text).toBe(`\ufeff${listAsCsv(list.items)}`);

  const asked = { ...sides, of: "lists" };
  const patch = await shop.call("compare.patch", asked);
  const notes = patch.notes.map((note) => `# ${note}\n`).join("");
  expect(await download("compare/patch", asked)).toMatchObject(sentAs(JSON.stringify(patch), true));
  expect(await download("download/comparison.patch", asked)).toMatchObject(
    sentAs(notes + Buffer.from(patch.base64, "base64"), true),
  );

  const ends = { application: "SHOP", from: "TEST", to: "CONTROL" };
  const released = await shop.call("baseline.notes", ends);
  expect(released.markdown.match(/^\| P\d{4} \| P \| added \| {2}\| 1 \|$/gm)).toHaveLength(names.length);
  expect((await batchesOf("baseline.notes", ends)).map((batch) => batch.split(" ")[0])).toEqual([
    "objects",
    "markdown",
    "markdown",
    "markdown",
  ]);
  expect((await download("baseline/notes", ends)).text).toBe(JSON.stringify(released));
  expect((await download("download/release-notes.md", ends)).text).toBe(`${released.markdown}\n`);

  const timeless = (text) => text.replace(/"madeAt":".*?"|Made by Paceline.*/, "");
  const evidence = await shop.call("event.evidence", { event });
  expect(await batchesOf("event.evidence", { event })).toEqual([
    "findings 2000",
    "findings 52",
    "changes 2000",
    "changes 52",
  ]);
  expect(timeless((await download("event/evidence", { event })).text)).toBe(
    timeless(JSON.stringify(evidence)),
  );
  const page = await download("download/evidence.html", { event });
  expect(page.spooled).toBe(true);
  expect(page.text).toContain("<p>Not shown, since it is not text: A, Z.</p>");
  expect(timeless(page.text)).toBe(timeless(evidencePage(evidence)));
});

test("pairs of large files are loaded a few at a time, from the database and from a folder", async () => {
  const names = ["A", "B", "C"];
  const shop = await newApplication(
    Object.fromEntries(names.map((name) => [`GP/${name}.NGP`, randomBytes(9e6)])),
  );
  const { items } = await shop.call("object.list", { application: "SHOP" });
  const pairs = [];
  for (const { name } of items) {
    const [{ loadable }] = await shop.query("select loadable from versions where loadable_path = $1", [
      `GP/${name}.NGP`,
    ]);
    const object = { name, type: "P", source: null, loadable, loadablePath: `GP/${name}.NGP` };
    pairs.push({ before: object, after: object });
  }
  const input = { before: { application: "SHOP", status: "DEVELOPMENT" }, after: { application: "SHOP" } };
  const sides = await openSides({ tx: shop.runtime.db, config: shop.runtime.config }, input);
  const batches = [];
  for await (const loaded of streamPairs(sides, input, pairs))
    batches.push(
      loaded.map(({ before, after }) => before.content.hash === after.content.hash && before.path),
    );
  expect(batches).toEqual([["GP/A.NGP", "GP/B.NGP"], ["GP/C.NGP"]]);
});
