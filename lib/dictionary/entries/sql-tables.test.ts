import { expect, test } from "vitest";
import { identifier } from "@/lib/text/definitions/sql/spelling";
import { newInstallation } from "@/test/installation";
import { shopScript } from "@/test/shop-script";

test("Postgres runs the portable SQL, and holds its rows to the keys and rules", async () => {
  const { call, runtime } = await newInstallation();
  const files = (text) => ({ files: [{ name: "shop", text }] });
  await call("dictionary.incorporate", files(shopScript));
  const changed = shopScript
    .replace("varying(40) unique", "varying(41) not null")
    .replace("PRIQTY 48", "PRIQTY 96");
  const compared = await call("dictionary.compare", files(changed));
  expect(compared.files.flatMap(({ differences }) => differences.map(({ attribute }) => attribute))).toEqual([
    "primary space, kb",
    "format",
    "not null",
    "index",
  ]);

  const fields = [
    {
      name: "user",
      shortName: "AA",
      format: "A",
      length: 8,
      descriptor: "U",
      remark: "x\n); drop table item; --",
    },
    { name: "a-b", format: "A", length: 30, value: "it's'); --" },
    { name: "a#b", format: "L" },
    { name: "visits", kind: "periodic", occurs: 2 },
    { level: 2, name: "day", format: "D" },
    { level: 2, name: "notes", shortName: "AB", kind: "multiple", format: "U", length: 9 },
  ];
  for (const each of [
    { type: "FIA", name: "pe-ople", fields },
    { type: "FIA", name: "pe_ople", fields: fields.slice(0, 1) },
    {
      type: "FIU",
      name: "brief",
      master: "pe-ople",
      fields: [{ name: "who", shortName: "AA" }, { name: "notes" }],
    },
  ])
    await call("dictionary.save", { entry: each });
  const { text } = await call("dictionary.generate", { kind: "sql", name: "*" });
  const client = await runtime.pool.connect();
  const query = async (sql) => (await client.query(sql)).rows;
  try {
    await query(`create schema made; set search_path = made; ${text}`);
    await query(`insert into "ORDER" (branch) values (1); insert into item values (1, 1, 'a');
      insert into pe_ople__2 (isn, "USER") values (7, 'ANNA'); insert into pe_ople__2__visits values (7, 1, null);
      insert into pe_ople__2__visits__notes values (7, 1, 1, 'came late')`);
    expect(await query("select a_b::text from pe_ople__2")).toEqual([{ a_b: "it's'); --" }]);
    expect(await query("select who::text, notes from brief join brief__notes using (isn)")).toEqual([
      { who: "ANNA", notes: "came late" },
    ]);
    await expect(query("insert into item values (2, 1, 'b')")).rejects.toThrow("foreign key");
    await expect(query("insert into item values (1, 1, 'a')")).rejects.toThrow("unique");
    await expect(query(`update "ORDER" set state = 'X'`)).rejects.toThrow("check");
    await expect(query("insert into pe_ople__2__visits values (7, 3, null)")).rejects.toThrow("check");
    const words = await query(
      "select upper(word) as word from pg_get_keywords() where catcode in ('R', 'T')",
    );
    expect(words.filter(({ word }) => identifier(word) === word)).toEqual([]);
  } finally {
    client.release(true);
  }
});
