import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hasCompiler } from "@/test/compilers";
import { scratchFolder } from "@/test/files";
import { entry } from "../entry";
import { layoutOf } from "../layout";
import { findGenerator } from "./generators";
import { readOptions, usualOptions } from "./option-values";
import { punchCards } from "./punch";

const long = "A-NAME-THAT-IS-FAR-TOO-LONG-FOR-ANY-OF-THEM";
const motto = `It's ${"long, ".repeat(18)}"and" 'quoted'`;
const hard = entry.parse({
  type: "FIA",
  name: "HARD",
  abstract: "Ends a comment */ and a line ??/\nEND TYPE",
  fields: [
    { name: "DATE", format: "D" },
    { name: "INT", format: "I", length: 4, remark: "/* \\" },
    { name: "#1", format: "I", length: 1 },
    { name: "GRÖSSE", format: "P", length: 5, decimals: 2 },
    { name: "A-B", format: "N", length: 3, sign: "trailing-separate" },
    { name: "A_B", format: "F", length: 8 },
    { name: "A@B", format: "U", length: 3 },
    { name: `${long}-1`, format: "L" },
    { name: `${long}-2`, kind: "periodic", occurs: 3 },
    { level: 2, name: "VALUE", kind: "multiple", format: "I", length: 2, occurs: 2 },
    { level: 2, name: "TIME", format: "T" },
    { name: "MOTTO", format: "A", length: 140, value: motto },
    { name: "HALVES", kind: "group", redefines: "MOTTO" },
    { level: 2, name: "FIRST", format: "B", length: 5 },
    { name: "PHOTO", format: "B" },
    { name: "BY-DATE", format: "B", length: 4, descriptor: "S", parts: [{ field: "DATE" }] },
  ].map((field, at) => ({ ...field, shortName: `A${String.fromCharCode(65 + at)}` })),
});
const { length } = layoutOf(hard.fields);

function generated(kind, options = {}, file = hard) {
  const generator = findGenerator(kind);
  const { lines, notes } = generator.generate(
    file,
    { ...usualOptions(generator), ...readOptions(generator, options) },
    { find() {} },
  );
  return { lines, notes, text: `${lines.join("\n")}\n` };
}

function compileAndRun(files, command) {
  const cwd = scratchFolder(files);
  execFileSync(command[0], [...command.slice(1), "-o", "run", Object.keys(files)[0]], { cwd, stdio: "pipe" });
  return execFileSync(join(cwd, "run"), { encoding: "utf8" })
    .trim()
    .split("\n")
    .map((line) => line.trim());
}

const buffer =
  "AA,4,P,AB,4,F,AC,1,F,AD,4,P,AE,4,U,AF,8,G,AG,6,W,AH,1,B,AJ1(1-2),2,F,AK1,7,P,AJ2(1-2),2,F,AK2,7,P,AJ3(1-2),2,F,AK3,7,P,AL,140,A.";

test.runIf(hasCompiler("cobc"))(
  "GnuCOBOL agrees on the length, the long literal and the format buffer",
  () => {
    const program = [
      "IDENTIFICATION DIVISION.",
      "PROGRAM-ID. P.",
      "DATA DIVISION.",
      "WORKING-STORAGE SECTION.",
      "COPY ONE.",
      "COPY TWO.",
      "PROCEDURE DIVISION.",
    ];
    const shown = [
      "FUNCTION BYTE-LENGTH(HARD)",
      "MOTTO",
      "HARD-FB",
      "FUNCTION BYTE-LENGTH(X-HARD)",
      "X-MOTTO",
    ].map((item) => `    DISPLAY ${item}.`);
    const other = {
      prefix: "X-",
      "start-level": "1",
      levelIncrement: 5,
      literalDelimiter: "d",
      synchronized: "Y",
      indexedBy: "yes",
      initialValues: "all",
      offsets: true,
    };
    const files = {
      "p.cbl": [...program, ...shown].map((line) => `       ${line}\n`).join(""),
      "ONE.cpy": generated("cobol", { formatBuffer: true, compiler: "gnucobol" }).text,
      "TWO.cpy": generated("CO", other).text,
    };
    // Aligned, the float waits for byte 24, and each occurrence is padded before its integers and after its time.
    expect(compileAndRun(files, ["cobc", "-x", "-std=ibm"]).map((line) => Number(line) || line)).toEqual([
      length,
      motto,
      buffer,
      length + 7 + 3,
      motto,
    ]);
  },
);

test.runIf(hasCompiler("gcc"))("gcc agrees on the length, an offset and the format buffer", () => {
  const main =
    '#include <stdio.h>\n#include <stddef.h>\n#include "h.h"\nint main(void) { printf("%zu\\n%zu\\n%s", sizeof(struct hard), offsetof(struct hard, halves), hard_fb); }\n';
  expect(
    compileAndRun({ "p.c": main, "h.h": generated("c", { formatBuffer: true }).text }, [
      "gcc",
      "-std=c11",
      "-Wall",
      "-Werror",
      "-pedantic",
    ]),
  ).toEqual([`${length}`, `${length - 140}`, buffer]);
});

test.runIf(hasCompiler("gfortran")).each(["p.f", "p.f90"])(
  "gfortran agrees on the length and the format buffer, in %s",
  (source) => {
    const main = [
      "INCLUDE 'h.inc'",
      "TYPE(HARD) R",
      "PRINT *, STORAGE_SIZE(R) / 8",
      "PRINT *, FB_HARD",
      "END",
    ]
      .map((line) => `      ${line}\n`)
      .join("");
    expect(
      compileAndRun({ [source]: main, "h.inc": generated("fortran", { formatBuffer: true }).text }, [
        "gfortran",
        "-std=f2008",
      ]),
    ).toEqual([`${length}`, buffer]);
  },
);

test("PL/I and assembler keep to their columns, and their names are legal and unique", () => {
  const pli = generated("pl/i", { formatBuffer: true });
  expect(pli.lines.filter((line) => line.length > 72 || line[0] !== " ")).toEqual([]);
  expect(pli.text).toMatch(
    /2 GROESSE +FIXED DEC\(7,2\),\n +2 A_B +PIC '999S',\n +2 A_B_2 +FLOAT DEC\(16\),[^]*2 \* +UNION,[^]*CHAR\(5\);/,
  );

  const { lines } = generated("bal");
  const cards = lines.filter((line) => line[0] !== "*").map((line) => line.split(/ +/));
  const labels = cards.map(([label]) => label).filter(Boolean);
  expect(
    labels.filter((label, at) => !/^[A-Z#$@][A-Z0-9#$@]{0,7}$/.test(label) || labels.indexOf(label) !== at),
  ).toEqual([]);
  const counter = cards.reduce((at, [, operation, operand]) => {
    const [, times, size] = /^(\d*)[A-Z]L(\d+)$/.exec(operand) ?? [];
    return operation === "ORG" ? Number(operand.split("+")[1]) : at + Number(times || 1) * Number(size);
  }, 0);
  expect(counter).toBe(length);
});

test("what is left out or renamed is reported, and options are checked by name", () => {
  expect(generated("cobol").notes).toEqual(
    expect.arrayContaining([
      "PHOTO is left out, since it has no fixed length.",
      "DATE is named DATE-F.",
      `${long}-2 is named A-NAME-THAT-IS-FAR-TOO-LONG-2.`,
    ]),
  );
  expect(generated("cobol", { truncation: "left" }).text).toContain("FOR-ANY-OF-THEM-2 ");
  expect(generated("cobol", { adabasVersion: "r7", formatBuffer: "y", record: "n" }).text).toMatch(
    /^(.{6}\*.*\n)+ +01 HARD-FB[^]*AP,4,B/,
  );
  expect(() => generated("cobol", { checkNames: true })).toBeRefused(
    "name-does-not-fit",
    "DATE is named DATE-F",
  );
  expect(() => generated("cobol", { prefx: "A" })).toBeRefused("no-option", "Did you mean prefix?");
  expect(() => generated("cobol", { prefix: "A. 01" })).toBeRefused(
    "bad-option-value",
    "The option prefix needs a name",
  );
  expect(() => generated("cobol", { startLevel: 40, levelIncrement: 5 })).toBeRefused(
    "nested-too-deep",
    "COBOL ends at 49",
  );
  expect(() => generated("cobal")).toBeRefused("no-generator", "Did you mean cobol?");
});

test.each([
  [{ system: "iebupdte" }, "./ ADD NAME=M| /* x */|./ ENDUP"],
  [{ system: "vse" }, " CATALS C.M| BKEND C.M| /* x */| BKEND"],
  [
    { system: "vse-librarian", library: "LIB.SUB" },
    "ACCESS SUBLIB=LIB.SUB|CATALOG M.C REPLACE=YES| /* x */|/+",
  ],
  [{ system: "librarian" }, "-ADD M| /* x */|-EMOD|-END"],
  [{ system: "panvalet" }, "++ADD M,COBOL| /* x */"],
])("%j punches its cards, and no line of a member can be one", (punch, cards) => {
  expect(punchCards(punch, [{ member: "M", kind: "cobol", lines: ["/* x */"] }]).join("|")).toBe(cards);
  expect(() => punchCards(punch, [{ member: "M", kind: "cobol", lines: ["//X JOB"] }])).toBeRefused(
    "line-does-not-fit",
    "Line 1 of M cannot be punched",
  );
});
