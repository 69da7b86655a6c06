import { describe, expect, test } from "vitest";
import { readDdm } from "@/lib/text/languages/natural/ddm";
import { asDdm, asStored, compareFiles } from "../compare-files";
import { entry, type Entry, type FileEntry } from "../entry";
import { formatAndLength } from "../field";
import type { Surroundings } from "../generate/generator";
import { findGenerator } from "../generate/generators";
import { readOptions, usualOptions } from "../generate/option-values";
import { keepDocumentation } from "../keep-documentation";
import { type Reader, readers } from "../readers";

const fields = [
  { name: "PART-ID", shortName: "AA", format: "N", length: 8, descriptor: "U", headers: ["Part", "number"] },
  { name: "SIZE", shortName: "AB", kind: "group" },
  {
    level: 2,
    name: "WEIGHT",
    shortName: "AC",
    format: "P",
    length: 10,
    decimals: 3,
    suppression: "N",
    editMask: "ZZ9.999",
  },
  {
    name: "TAGS",
    shortName: "AD",
    kind: "multiple",
    occurs: 5,
    format: "A",
    length: 12,
    descriptor: "D",
    remark: "Free words",
  },
  { name: "STOCK", shortName: "AE", kind: "periodic" },
  { level: 2, name: "AMOUNT", shortName: "AF", format: "I", length: 4, suppression: "F" },
  { name: "DRAWING", shortName: "AG", format: "A", options: ["LB"] },
  {
    name: "BY-TAG",
    shortName: "S1",
    format: "A",
    length: 12,
    descriptor: "S",
    parts: [
      { field: "TAGS", from: 1, to: 4 },
      { field: "PART-ID", from: 1, to: 8 },
    ],
  },
  { name: "SOUND", shortName: "PH", format: "A", length: 20, descriptor: "P", parts: [{ field: "TAGS" }] },
];
const parts = (more = {}) =>
  entry.parse({
    type: "FIA",
    name: "PARTS",
    abstract: "What we sell",
    dbid: 12,
    fnr: 7,
    fields,
    ...more,
  }) as FileEntry;

function generate(kind: string, source: Entry, options = {}, around: Partial<Surroundings> = {}) {
  const generator = findGenerator(kind);
  const values = { ...usualOptions(generator), ...readOptions(generator, options) };
  const { lines, notes } = generator.generate(source, values, { find: () => undefined, ...around });
  return { text: lines.join("\n"), lines, notes };
}

function read(text: string, kind?: string) {
  const reader = readers.find((each) => (kind ? each.kind === kind : each.recognizes(text))) as Reader;
  const { entries, notes } = reader.read(text, "PARTS", () => undefined);
  return { kind: reader.kind, file: entries[0] as FileEntry, notes };
}

test.each([
  ["ddm", asDdm],
  ["fdt", asStored],
  ["adacmp", asStored],
])(
  "a generated %s is recognized, equals its source, and takes nothing from it when incorporated",
  (kind, looksAt) => {
    const back = read(generate(kind, parts()).text);
    expect(back).toMatchObject({ kind, notes: [] });
    expect(compareFiles(parts(), back.file, looksAt)).toEqual([]);
    expect(keepDocumentation(parts(), back.file, looksAt)).toEqual(parts());
  },
);

describe("a DDM", () => {
  test("has Natural's columns", () => {
    const { lines, text } = generate("ddm", parts({ defaultSequence: "PART-ID" }));
    expect(lines[0]).toBe("DB: 012 FILE: 007  - PARTS                            DEFAULT SEQUENCE: AA");
    expect(lines).toContain("  2 AC WEIGHT                            P 10.3  N");
    expect(lines).toContain("M 1 AD TAGS                              A   12    D");
    expect(readDdm(text)?.fields.map(formatAndLength)).toEqual([
      "N8",
      "",
      "P10.3",
      "A12",
      "",
      "I4",
      "A",
      "A12",
      "A20",
    ]);
  });

  test("reads the same with no-break spaces", () => {
    const { text } = generate("ddm", parts());
    expect(read(text.replaceAll(" ", "\u00a0"), "ddm")).toEqual(read(text));
  });

  test("takes its database's number as DB-ID says", () => {
    const find = ((_, name) => name && { dbid: { EAST: 3, WEST: 4 }[name] }) as Surroundings["find"];
    const linked = parts({ links: ["WEST", "EAST"].map((name) => ({ type: "DA", name })) });
    const dbid = (file: Entry, options = {}) => readDdm(generate("ddm", file, options, { find }).text)?.dbid;
    expect([
      dbid(linked),
      dbid(linked, { linkedDatabases: "north, west" }),
      dbid(linked, { "DB-ID": "N" }),
    ]).toEqual([3, 4, 0]);
    expect(dbid(parts({ dbid: undefined }))).toBe(0);
    expect(() => dbid(parts({ dbid: undefined }), { "DB-ID": "Y" })).toBeRefused("database-unclear", "2047");
  });

  test("from a record gets short names and legal names, and says what it leaves out", () => {
    const long = "A-NAME-THAT-GOES-ON-AND-ON-AND-ON";
    const record = read(
      ` 01 R.\n 05 ${long}-1 PIC X.\n 05 ${long}-2 PIC X.\n 05 B REDEFINES ${long}-2 PIC 9.`,
      "cobol",
    ).file;
    const { text, notes } = generate("ddm", record);
    expect(readDdm(text)?.fields.map(({ shortName, name }) => `${shortName} ${name}`)).toEqual([
      "AA R",
      `AB ${long.slice(0, 32)}`,
      `AC ${long.slice(0, 30)}-2`,
    ]);
    expect(notes.join()).toContain("B is left out");
  });
});

describe("Adabas's cards", () => {
  test("count in bytes, with Adabas's letters", () => {
    expect(
      generate("fdt", parts())
        .lines.slice(1)
        .map((line) => line.replace(/ .*/, "")),
    ).toEqual([
      "01,AA,8,U,DE,UQ",
      "01,AB",
      "02,AC,7,P,NU",
      "01,AD,12,A,DE,MU",
      "01,AE,PE",
      "02,AF,4,F,FI",
      "01,AG,0,A,LB",
      "S1=AD(1,4),AA(1,8)",
      "PH=PHON(AD)",
    ]);
    expect(generate("adacmp", parts(), { occurrences: true }).text).toContain("FNDEF='01,AD,12,A,DE,MU(5)'");
  });

  test("continue a definition that passes column 72", () => {
    const many = Array.from({ length: 12 }, (_, at) => ({ field: "TAGS", from: at + 1, to: at + 1 }));
    const file = parts({ fields: [fields[3], { ...fields[7], parts: many }] });
    const { lines, text } = generate("adacmp", file);
    expect(Math.max(...lines.map(({ length }) => length))).toBeLessThanOrEqual(72);
    expect(read(text).file.fields[1]?.parts).toHaveLength(12);
  });

  test("invert only the descriptors that are not in place", () => {
    const earlier = parts({
      fields: [fields[0], { ...fields[3], descriptor: "" }, { ...fields[6], descriptor: "D" }],
    });
    const { lines, notes } = generate("adainv", parts(), { sortSize: "90B" }, { earlier });
    expect(lines.map((line) => line.replace(/ {2}.*/, ""))).toEqual([
      "ADAINV INVERT FILE=7,TEMPSIZE=10,SORTSIZE=90B",
      "ADAINV FIELD='AD'",
      "ADAINV SUPDE='S1=AD(1,4),AA(1,8)'",
      "ADAINV PHONDE='PH(AD)'",
    ]);
    expect(notes).toEqual([expect.stringContaining("AG has changed or gone")]);
  });

  test("protect a file only by its number", () => {
    expect(generate("adascr", parts(), { acc: 2, upd: 9 }).text).toBe("ADASCR PROTECT FILE=7,ACC=2,UPD=9");
    expect(() => generate("adascr", parts({ fnr: undefined }))).toBeRefused("file-number-missing");
  });
});

test("a rule becomes Natural that asks again, with its texts quoted", () => {
  const rule = (more: object) => entry.parse({ type: "VE", name: "R", ...more });
  expect(generate("rule", rule({ values: ["O'K", "B"], message: "Don't" })).lines.slice(1)).toEqual([
    "IF NOT (&1& EQ 'O''K'",
    "  OR &1& EQ 'B')",
    "  REINPUT 'Don''t' MARK *&1&",
    "END-IF",
  ]);
  const range = rule({ check: "not-range", numeric: true, values: ["1", "9"] });
  expect(generate("rule", range, { form: "processing" }).lines[1]).toBe("IF (& EQ 1 THRU 9)");
  expect(generate("rule", rule({ check: "code", code: "IF & = 'A & B'" })).lines[1]).toBe("IF &1& = 'A & B'");
  expect(() => generate("rule", rule({ numeric: true, values: ["1 OR 2"] }))).toBeRefused(
    "bad-rule",
    "is for numbers",
  );
});

test.each([
  ["vistatab", "The Vista table"],
  ["AV", "The VSAM transparency table"],
  ["udf", "User-defined fields for IMS"],
])("%s is refused by name", (word, name) => {
  expect(() => findGenerator(word)).toBeRefused("not-generated", `${name} cannot be generated`);
});

const TITLE = "DB: 001 FILE: 002  - PARTS\n";
test.each([
  ["fdt", "1,AA,8,A\n1,AB,8,Q", "line 2: a format is needed"],
  ["fdt", "1,AA,8,A\n; again\n1,AA,8,A", "line 3: AA is defined twice"],
  ["fdt", "1,AA,8,A,ZZ", 'line 1: "ZZ" is no option'],
  ["fdt", "1,AA,8,A\nS1=AB(1,2)", 'line 2: S1 is made of "AB"'],
  ["fdt", "1,AA,8,A\n1,GR", "line 2: GR: a group needs a field"],
  [
    "adacmp",
    "ADACMP FNDEF='01,AA,8,A'\nADACMP FNDEF='01,AB,8,A",
    "line 2: a definition stands between apostrophes",
  ],
  ["adacmp", "ADACMP FNDEF='01,AA,8,A'\nFNDEF='01,AB,8,A'", "line 2: a card starts with ADACMP"],
  ["ddm", `${TITLE}1 AA PART-ID A 8`, "line 2: this field is out of its columns"],
  ["ddm", `${TITLE}  1 AA ${"PART-ID".padEnd(34)}I    3`, "line 2: PART-ID: format I has a length of"],
  ["ddm", TITLE, "line 1: it defines no field"],
])("a faulty %s names its line: %j", (kind, text, cause) => {
  expect(() => read(text, kind)).toBeRefused("bad-definition", cause);
});

test.each([
  ["1,AA,8,A\nHT=REFINT(AA,12,AA)", 2, "a referential constraint is not kept"],
  ["1,AA,0,P", 1, "kept as 15 bytes"],
  ["ADACMP COMPRESS NUMREC=5\nADACMP FNDEF='01,AA,8,A'", 1, "NUMREC belongs to the run"],
  [`${TITLE}  1 AA ${"ID".padEnd(34)}A    3\n       XY=1`, 3, "has no place in the dictionary"],
])("what the dictionary cannot hold is reported: %j", (text, line, message) => {
  expect(read(text).notes).toEqual([{ line, message: expect.stringContaining(message) }]);
});
