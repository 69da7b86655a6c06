import { expect, test } from "vitest";
import { readDdm } from "@/lib/text/languages/natural/ddm";
import { lineEncoder } from "@/lib/text/compare/rewrite-text";
import { readSystrans } from "./read-systrans";
import { systransWriter } from "./write-systrans";

const entry = (name, letter, sources, numbers = "") => [
  `${"*C**".padEnd(36)}SHOPLIB1${name.padEnd(32)}${letter} S`,
  `*D01NAT8204${letter} SHOPLIB1${name.padEnd(32)}ANNA`,
  "*D02            2024030109301502024030109301500000000100",
  "*D03",
  `*D04${numbers}`,
  ...sources.map((source) => `*S**${source}`),
  "*E",
];
const records = [
  "*H**ENAT8204202403011000000MVS/ESA",
  ...entry(
    "STOCK",
    "V",
    [
      `G1AA${"ITEM".padEnd(32)} 0000`,
      ` 2AB${"PRICE".padEnd(32)}P0072ND in euros`,
      "HD=NET/PRICE",
      "* a remark",
    ],
    "7    42   A",
  ),
  ...entry("MAIN", "F", ["WRITE 'Größe [1]'", "", "END"]),
  ...entry("PART", "G", ["WRITE 'part'"]),
  ...entry("ARGS", "P", ["DEFINE DATA PARAMETER", "1 #A (A1)", "END-DEFINE"]),
];
const encoded = (text, page) => Buffer.from(lineEncoder(page)(text, 1));
const read = (given, declared) =>
  readSystrans(Array.isArray(given) ? Buffer.from(given.join("\n")) : given, "w", declared);
const essence = ({ objects }) => objects.map(({ record, ...object }) => object);
const write = (page, objects) => {
  const writer = systransWriter(page);
  return Buffer.concat([
    writer.header("2024-03-01", objects.length),
    ...objects.map((each) => writer.object(each).bytes),
  ]);
};
const clean = read(records);

test("a work file gives its objects with Paceline's types, and a DDM as its listing", () => {
  expect(clean.objects.map(({ library, name, type }) => `${library} ${name} ${type}`)).toEqual(
    ["STOCK V", "MAIN P", "PART C", "ARGS A"].map((object) => `SHOPLIB1 ${object}`),
  );
  expect(clean.objects[1]).toMatchObject({
    text: "WRITE 'Größe [1]'\n\nEND\n",
    user: "ANNA",
    savedAt: "2024-03-01 09:30:15",
  });
  expect(readDdm(clean.objects[0].text)).toMatchObject({
    dbid: 7,
    fnr: 42,
    fields: [
      { kind: "group", name: "ITEM", length: null },
      {
        level: 2,
        shortName: "AB",
        format: "P",
        length: 7,
        decimals: 2,
        suppression: "N",
        descriptor: "D",
        remark: "in euros",
      },
    ],
  });
});

const withLength = (record) =>
  Buffer.concat([Buffer.from([0, record.length + 4, 0, 0]), encoded(record, "ibm-273")]);
test.each([
  ["CRLF and an end mark", encoded(`${records.join("  \r\n")}\r\n\x1a`, "windows-1252")],
  ["UTF-16", Buffer.from(`\ufeff${records.join("\r\n")}`, "utf16le")],
  ["fixed ASCII records", encoded(records.map((record) => record.padEnd(96)).join(""), "latin-1")],
  ["EBCDIC lines", encoded(records.join("\u0085"), "ibm-273")],
  ["fixed EBCDIC records", encoded(records.map((record) => record.padEnd(254)).join(""), "ibm-273")],
  ["variable EBCDIC records", Buffer.concat(records.map(withLength))],
  ["one *E, at the end", Buffer.from([...records.filter((record) => record !== "*E"), "*E"].join("\n"))],
])("it reads the same with %s", (_, bytes) =>
  expect(essence(read(bytes, "ibm-273"))).toEqual(essence(clean)),
);

test.each(["windows-1252", "utf-8", "ibm-273", "ibm-1141"])(
  "what is written in %s reads back the same",
  (page) => expect(essence(read(write(page, clean.objects)))).toEqual(essence(clean)),
);

test("what a work file cannot hold is refused with its line", () => {
  const main = (text) => [{ ...clean.objects[1], text }];
  expect(() => write("ibm-037", main(`*\n${"X".repeat(93)}\n`))).toBeRefused(
    "line-does-not-fit",
    "Line 2 has 93 characters",
  );
  expect(() => write("ibm-037", main("WRITE '€'\n"))).toBeRefused("character-not-in-code-page", "1");
});

const own = String(write("utf-8", clean.objects)).split("\n");
test.each([
  [records.slice(0, 17), /record 17 .*cut short/],
  [records.with(7, "*S** 2ABPRICE P0072"), /record 8 .*out of place/],
  [records.with(16, "S**WRITE"), /record 17 .*neither a directory nor a source record of MAIN/],
  [records.with(12, records[2]), /record 13 .*does not describe MAIN/],
  [records.toSpliced(11, 1), /record 12 .*belongs to no object/],
  [records.slice(1), /neither a Paceline package nor a SYSTRANS/],
  [own.with(16, "*S**WRITE 'other'"), /record 12 .*MAIN have been altered/],
  [own.slice(0, 20), /record 20 .*after 2 of the 4 objects/],
])("a damaged work file is refused with its record: %#", (damaged, message) =>
  expect(() => read(damaged)).toThrow(message),
);

test("a type is checked against the source, and what cannot be read is said", () => {
  const { objects, skipped, warnings } = read([
    records[0],
    ...entry("RUN", "P", ["DEFINE DATA LOCAL", "END-DEFINE", "END"]),
    ...entry("AREA", "L", ["**DF          0000A   1 1#A"]),
    ...entry("RULE", "Z", ["x"]),
  ]);
  expect(objects.map(({ type }) => type)).toEqual(["P", "L"]);
  expect(warnings).toEqual([
    expect.stringContaining("that of a program"),
    expect.stringContaining("internal form"),
  ]);
  expect(skipped).toMatchObject([{ path: "SHOPLIB1/RULE (record 18)" }]);
});
