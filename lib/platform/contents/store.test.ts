import { sql } from "drizzle-orm";
import { expect, test } from "vitest";
import { newApplication, newInstallation } from "@/test/installation";
import { program } from "@/test/natural";
import { BATCH_BYTES, hashOf, pack, toBatch, unpackBatch, unpackBatchAside } from "./packed";
import { loadContents, storeContents } from "./store";

async function storing(...contents) {
  const { db } = (await newInstallation()).runtime;
  await storeContents(db, toBatch(contents.map((bytes) => pack(bytes))));
  return async (hashes) => {
    const batches = [];
    for await (const batch of loadContents(db, hashes)) batches.push(unpackBatch(batch).map(hashOf));
    return batches;
  };
}

test("contents come in the order asked for, and a batch ends once it is full", async () => {
  const contents = [0, BATCH_BYTES - 1, 1, 2, BATCH_BYTES + 1, 3].map((size) => Buffer.alloc(size, "A"));
  const load = await storing(...contents.toReversed());
  const hashes = contents.map(hashOf);
  expect(await load(hashes)).toEqual([hashes.slice(0, 3), hashes.slice(3, 5), hashes.slice(5)]);
});

test("a hash that is not stored is named, wherever it stands and whatever it holds", async () => {
  const contents = [Buffer.from("one"), Buffer.from("two")];
  const load = await storing(...contents);
  const [one, two] = contents.map(hashOf);
  for (const absent of ["f".repeat(64), "", `${one},${two}`, "it's"])
    for (const hashes of [[absent], [absent, one], [one, absent, two], [one, absent]])
      await expect(load(hashes)).rejects.toBeRefused(
        "no-content",
        `No content with the hash ${absent} is stored`,
      );
});

test("unpacking aside names a content that is damaged, or is not the one with that hash", async () => {
  const [one, two] = [pack(Buffer.from("one")), pack(Buffer.from("two"))];
  expect((await unpackBatchAside(toBatch([one, two]))).map(String)).toEqual(["one", "two"]);
  for (const compressed of [two.compressed.subarray(0, -1), one.compressed])
    await expect(unpackBatchAside(toBatch([one, { ...two, compressed }]))).rejects.toBeRefused(
      "content-damaged",
      two.hash,
    );
});

test("a large import leaves its rows marked as committed, so that their first reader writes nothing", async () => {
  const files = Array.from({ length: 3000 }, (_, at) => [`P${at}.NSP`, program(`WRITE '${at}'`)]);
  const { db } = (await newApplication(Object.fromEntries(files))).runtime;
  const { rows } = await db.execute(
    sql`select last_vacuum is not null as settled from pg_stat_user_tables where relname in ('contents', 'versions')`,
  );
  expect(rows).toEqual([{ settled: true }, { settled: true }]);
});
