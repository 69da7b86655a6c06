import { expect, test } from "vitest";
import { shopScript as script } from "@/test/shop-script";
import { entry } from "../entry";
import { findGenerator } from "../generate/generators";
import { readSql } from "./read-sql";

function generate(kind, source, earlier?) {
  const surroundings = { find: () => undefined, earlier: earlier && entry.parse(earlier) };
  return findGenerator(kind).generate(entry.parse(source), { schema: "" }, surroundings);
}

test("a script gives its tables, keys, rules and storage, and says what it leaves", () => {
  const { entries, notes } = readSql(script);
  expect(entries.map(({ type }) => type).join()).toBe("ST,DA,DS,FIC,FIC,VE,RE");
  expect(entries[3]).toMatchObject({
    dataspace: "SALES",
    keys: [{ kind: "primary", fields: ["BRANCH", "ID"] }],
  });
  expect(entries[3].fields[3]).toMatchObject({ format: "P", length: 7, decimals: 2, sql: { notNull: true } });
  expect(entries[4].fields[2]).toMatchObject({ length: 40, descriptor: "U", remark: "Shown; as is" });
  expect(entries[6]).toMatchObject({
    from: { file: "ORDER", field: "BRANCH", more: ["ID"] },
    onDelete: "cascade",
  });
  expect(notes.map(({ line }) => line)).toEqual([3, 7, 8, 13]);
  for (const [at, kind] of ["db2-stogroup", "db2-database", "db2-tablespace"].entries())
    expect(readSql(generate(kind, entries[at]).lines.join("\n")).entries).toEqual([entries[at]]);

  const member = [
    "      * it's made by DCLGEN",
    "           EXEC SQL DECLARE A.T TABLE",
    "           ( C CHAR(2) ) END-EXEC.",
    "       01  T PIC X.",
  ];
  const cards = member.map((line) => `${line.padEnd(72)}00000100\r\n`).join("");
  expect(readSql(cards)).toEqual(readSql("create table a.t (c char(2))"));
});

test.each([
  ["create table t (\na int,\na int)", "line 3: A is defined twice"],
  ["create table t (a int\nb int)", "line 2: a comma is missing before B"],
  ["create table t (a int,\nprimary key (b))", "line 2: T has no column B"],
  ["\ncreate table t (a int", "line 2: ( is not closed"],
  ["create table t (a char(1) default 'x)", "line 1: ' is not closed"],
  ["create table t (a decimal(50))", "1 to 38 digits"],
  ["select 1", "no CREATE TABLE"],
])("%j is refused", (text, said) => {
  expect(() => readSql(text)).toBeRefused("bad-definition", said);
});

test("ALTER widens, renames and adds, and leaves as a comment whatever would lose data", () => {
  const file = (...fields) => ({
    type: "FIA",
    name: "T",
    fields: fields.map(([name, shortName, length]) => ({ name, shortName, format: "A", length })),
  });
  const earlier = file(["A", "AA", 5], ["B", "AB", 5], ["C", "AC", 5], ["D", "AD", 5]);
  const { lines, notes } = generate(
    "db2-table",
    file(["A", "AA", 9], ["B", "AB", 2], ["E", "AC", 5], ["F", "AF", 1]),
    earlier,
  );
  expect(lines.filter((line) => !line.startsWith("--"))).toEqual([
    "ALTER TABLE T ALTER COLUMN A SET DATA TYPE CHAR(9);",
    "ALTER TABLE T RENAME COLUMN C TO E;",
    "ALTER TABLE T ADD COLUMN F CHAR(1);",
  ]);
  expect(notes).toEqual([
    expect.stringContaining("cannot change B"),
    expect.stringContaining("D is no longer"),
  ]);
  expect(generate("db2-table", earlier, earlier).lines).toEqual(["-- T needs no change."]);
  const group = (volumes) => ({ type: "ST", name: "G", catalog: "C", volumes });
  expect(generate("db2-stogroup", group(["V2"]), group(["V1"])).lines.join("")).toContain(
    "REMOVE VOLUMES ('V1')  ADD VOLUMES ('V2');",
  );
});
