import { expect, test } from "vitest";
import { cobolCards } from "@/lib/text/languages/library.fixture";
import { newApplication } from "@/test/installation";
import { ddm, program } from "@/test/natural";

const record = (...more) =>
  cobolCards(" 01  :P:-REC.", "     05 :P:-ID PIC 9(4).", ...more, "     05 :P:-FEE PIC S9(5)V99 COMP-3.");
const user = (name, prefix) =>
  cobolCards(
    " IDENTIFICATION DIVISION.",
    ` PROGRAM-ID. ${name}.`,
    " DATA DIVISION.",
    " WORKING-STORAGE SECTION.",
    ` COPY FEEREC REPLACING ==:P:== BY ==${prefix}==.`,
    " PROCEDURE DIVISION.",
    " MAIN-PART.",
    `     ADD 1 TO ${prefix}-FEE`,
    `     DISPLAY ${prefix}-FEE`,
    "     CALL 'LIST'",
    "     GOBACK.",
  );
const files = { "FEEREC.cpy": record(), "BILL.cbl": user("BILL", "IN"), "LIST.cbl": user("LIST", "OUT") };
const application = "SHOP";

test("a source's names lead to the versions that the status holds", async () => {
  const shop = await newApplication(files);
  await shop.release("CONTROL", "TEST");
  shop.write("DEVELOPMENT", { "FEEREC.cpy": record("     05 :P:-KIND PIC X(2).") });
  await shop.release("DEVELOPMENT", "CONTROL", "FEEREC,3CPY");
  const names = (status) => shop.call("object.names", { application, name: "BILL", status });
  expect(await names("TEST")).toMatchObject({
    objects: [{ name: "FEEREC", version: 1 }, { name: "LIST" }],
    targets: [
      { word: "FEEREC", opensAt: 5 },
      { word: "LIST", opensAt: null },
    ],
    fields: [
      { name: "IN-FEE", about: "S9(5)V9(2) COMP-3, 4 bytes at offset 4", object: 0, line: 3, uses: [8, 9] },
      { name: "IN-REC", uses: [8, 9] },
    ],
    outline: [{ name: "MAIN-PART", line: 7 }],
  });
  expect((await names("CONTROL")).fields[0]).toMatchObject({
    about: expect.stringContaining("offset 6"),
    line: 4,
  });
});

test("a field's uses are every line, in every user, whatever REPLACING calls it there", async () => {
  const view = program(
    "DEFINE DATA LOCAL",
    "1 V VIEW OF STAFF",
    "2 NAME",
    "2 CITY",
    "END-DEFINE",
    "READ V",
    "WRITE NAME",
    "WRITE CITY",
    "END-READ",
  );
  const shop = await newApplication({ ...files, "STAFF.NSD": ddm("STAFF", "NAME", "CITY"), "WHO.NSP": view });
  const uses = async (input) =>
    (await shop.call("xref.fieldUses", { application, ...input })).items.map(
      ({ name, line }) => `${name}:${line}`,
    );
  expect(await uses({ name: "FEEREC", field: "IN-FEE", line: 3 })).toEqual([
    "BILL:8",
    "BILL:9",
    "LIST:8",
    "LIST:9",
  ]);
  expect(await uses({ name: "STAFF", field: "CITY" })).toContain("WHO:8");
  expect(await uses({ name: "STAFF", field: "CITY" })).not.toContain("WHO:7");
  await expect(uses({ name: "STAFF", field: "ZIP" })).rejects.toBeRefused("no-field", "ZIP");
});

test("two versions of a copybook compare by field, and a shifted offset is marked", async () => {
  const plain = (...more) => record(...more).replaceAll(":P:", "FEE");
  const shop = await newApplication({ "FEEREC.cpy": plain() });
  shop.write("DEVELOPMENT", { "FEEREC.cpy": plain("     05 FEE-KIND PIC X(2).") });
  await shop.release("DEVELOPMENT", "CONTROL");
  const { fields } = await shop.call("object.layout", { application, name: "FEEREC", base: 1 });
  expect(
    fields.map(({ name, offset, size, change, was }) => [name, was?.offset, offset, size, change]),
  ).toEqual([
    ["FEE-REC", 0, 0, 10, "changed"],
    ["FEE-ID", 0, 0, 4, "same"],
    ["FEE-KIND", undefined, 4, 2, "added"],
    ["FEE-FEE", 4, 6, 4, "moved"],
  ]);
});

test("a condition name leads to its field, and has uses of its own", async () => {
  const lines = [
    "IDENTIFICATION DIVISION. PROGRAM-ID. FLAGS.",
    "DATA DIVISION. WORKING-STORAGE SECTION.",
    "01 STATE PIC X.",
    "   88 IS-DONE VALUE 'Y'.",
    "PROCEDURE DIVISION.",
    "    MOVE 'N' TO STATE",
    "    SET IS-DONE TO TRUE.",
  ];
  const { call } = await newApplication({ "FLAGS.cbl": lines.map((line) => `       ${line}\n`).join("") });
  const flags = { application: "SHOP", name: "FLAGS", type: "3COS" };
  expect((await call("object.names", flags)).fields[1]).toMatchObject({
    name: "IS-DONE",
    line: 3,
    about: expect.stringMatching(/^True if STATE is '?Y/),
  });
  expect((await call("xref.fieldUses", { ...flags, field: "IS-DONE" })).items).toMatchObject([{ line: 7 }]);
});
test("the fields of a source too large to show are refused by name", async () => {
  const { call } = await newApplication({ "HUGE.NSP": `${`* ${"-".repeat(70)}\n`.repeat(58_000)}END\n` });
  await expect(call("object.layout", { application: "SHOP", name: "HUGE" })).rejects.toThrow(
    "HUGE is larger than 4 MB",
  );
});
