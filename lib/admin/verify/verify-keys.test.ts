import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";
import { program } from "@/test/sources";
import { unenforcedKeys } from "./verify-keys";

test("every key has a foreign key, or is one that verify checks", async () => {
  const shop = await newApplication({ "MAIN.NSP": program("one") });
  const loose = await shop.query(`
    select c.relname || '.' || a.attname as key from pg_class c join pg_attribute a on a.attrelid = c.oid
    where c.relkind = 'r' and c.relnamespace = 'public'::regnamespace and a.attname ~ '_(ids?|by|from)$'
      and format_type(a.atttypid, null) ~ '^(integer|bigint)'
      and not exists (select from pg_constraint k where k.conrelid = c.oid and k.contype = 'f' and a.attnum = any(k.conkey))`);
  const checked = unenforcedKeys.map(([table, column]) => `${table}.${column.replace("[]", "")}`);
  expect(loose.map(({ key }) => key).filter((key) => !checked.includes(key))).toEqual([]);
});

test("verify finds a row that points at nothing", async () => {
  const shop = await newApplication({ "MAIN.NSP": program("one") });
  await shop.query(`begin; set local session_replication_role = replica;
    update builds set subordinates = '{998,999}'; commit`);
  expect((await shop.call("system.verify", {})).faults).toEqual([
    { kind: "history", message: "builds.subordinates[] has 2 values with no row in versions." },
  ]);
  await expect(
    shop.query("insert into objects (application_id, name, namespace) values (999, 'A', 'B')"),
  ).rejects.toThrow("foreign key");
});
