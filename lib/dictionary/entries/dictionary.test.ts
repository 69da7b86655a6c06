import { expect, test } from "vitest";
import { readFiles, writeFiles } from "@/test/files";
import { newInstallation } from "@/test/installation";
import { finishTask } from "@/lib/release/runner/runner";

const application = "DICTIONARY";
const parts = {
  type: "FIA",
  name: "parts",
  abstract: "What we sell",
  keywords: ["stock"],
  database: "shop",
  fields: [
    { name: "part-id", shortName: "aa", format: "N", length: 8, descriptor: "U" },
    { name: "prices", shortName: "ab", kind: "periodic", occurs: 3 },
    { level: 2, name: "price", shortName: "ac", format: "P", length: 7, decimals: 2 },
    { name: "title", shortName: "ad", format: "A", length: 30 },
  ],
};
const view = {
  type: "FIU",
  name: "parts-short",
  master: "parts",
  fields: [{ name: "label", shortName: "ad" }, { name: "part-id" }],
};

test("entries are edited in development, follow their master, and move by ordinary events", async () => {
  const { call, as, runtime, faults } = await newInstallation();
  const save = (entry, hash?) => call("dictionary.save", { entry, hash });
  const show = (name, status?) => call("dictionary.show", { name, status });
  expect((await call("dictionary.list", {})).total).toBe(0);
  await call("user.add", { user: "ANNA" });
  await expect(as("ANNA")("dictionary.save", { entry: parts })).rejects.toBeRefused("no-dictionary");
  await expect(save(view)).rejects.toBeRefused("no-entry", "has no file PARTS");

  const { hash } = await save(parts, null);
  await save(view);
  await save(view);
  await expect(save(parts, null)).rejects.toBeRefused("name-taken");
  expect(await show("parts")).toMatchObject({
    hash,
    recordLength: 53,
    fields: [{ offset: 0 }, { offset: 8, size: 5 }, { offset: 8 }, { offset: 23 }],
    names: [{ name: "SHOP", type: "DA", exists: false }],
    namedBy: [{ name: "PARTS-SHORT" }],
  });
  const { name: event } = await call("event.add", {
    application,
    from: "DEVELOPMENT",
    to: "TEST",
    list: "*,*",
    validate: true,
  });
  await call("event.authorize", { event });
  await call("event.submit", { event });
  await finishTask(runtime, event);

  const longer = { ...parts, fields: parts.fields.with(3, { ...parts.fields[3], length: 40 }) };
  await save(longer, hash);
  await expect(save(parts, hash)).rejects.toBeRefused(
    "file-changed",
    "changed in DEVELOPMENT after you opened it",
  );
  await expect(save({ ...parts, fields: parts.fields.slice(0, 3) })).rejects.toBeRefused(
    "field-not-in-master",
    "PARTS-SHORT",
    "LABEL",
  );
  expect([
    (await show("parts-short")).recordLength,
    (await show("parts-short", "TEST")).recordLength,
  ]).toEqual([48, 38]);
  const side = { application, name: "PARTS", types: ["FIA"] };
  const { base64 } = await call("compare.patch", {
    before: { ...side, status: "TEST" },
    after: { ...side, status: "DEVELOPMENT" },
    of: "objects",
  });
  expect(
    atob(base64)
      .split("\n")
      .filter((line) => /^[+-] /.test(line)),
  ).toEqual([
    "-  - {level: 1, name: TITLE, shortName: AD, format: A, length: 30}",
    "+  - {level: 1, name: TITLE, shortName: AD, format: A, length: 40}",
  ]);

  const namesFor = async (filter) => (await call("dictionary.list", filter)).items.map(({ name }) => name);
  for (const filter of [{ search: "we sell" }, { keyword: "stock" }, { field: "pri*" }, { types: ["fia"] }])
    expect(await namesFor(filter)).toEqual(["PARTS"]);
  await expect(call("dictionary.purge", { name: "parts" })).rejects.toBeRefused(
    "entry-in-use",
    "PARTS-SHORT",
  );
  await call("dictionary.purge", { name: "parts-short" });
  await expect(call("dictionary.save", { entry: parts, status: "TEST" })).rejects.toBeRefused(
    "not-a-workspace",
  );

  const folder = `${runtime.config.home}/locations/DICTIONARY/DEVELOPMENT`;
  writeFiles(folder, { "PARTS.PRDFIA": readFiles(folder)["PARTS.PRDFIA"].replace("format: P", "format: X") });
  expect((await call("dictionary.list", {})).items).toMatchObject([
    { fault: expect.stringContaining("PARTS.PRDFIA, line 8: PRICE: it needs a format") },
  ]);
  expect(await faults()).toEqual([]);
});
