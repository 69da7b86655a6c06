import { expect, test } from "vitest";
import { continuationOf } from "./complete";
import { readsWorkFile } from "./open-deck";
import { DeckParser, parseDeck } from "./parse-deck";

const read = (deck) => [...parseDeck(deck)].map((command) => command.asked ?? command.verb);
function readings(deck) {
  const [parser, all] = [new DeckParser(deck), []];
  for (let each = parser.next(); each; each = parser.next()) all.push(each);
  return all;
}

test.each([
  "GENERATE COBOL ID=ORDERS, LIBRARY=SHOP, START-LEVEL=3",
  "g co orders,,shop,start=3",
  "GEN,COB,ORDERS,,SHOP,START = 3",
  "GENERATE COBOL\n* the orders\nORDERS,,SHOP\nSTART-LEVEL=3",
  "CMD GENERATE COBOL START=3,ID=ORDERS,,%\nSHOP",
])("%j is one command in another form", (deck) => {
  expect(read(deck)).toMatchObject([
    {
      does: "generate",
      name: "ORDERS",
      library: "SHOP",
      generation: { kind: "cobol", member: undefined, options: { startLevel: 3 } },
    },
  ]);
});

test("what could be PAC's stays PAC's, until LOGON SYSDIC", () => {
  expect(
    read(
      "DISPLAY ST TEST\nSET ON TRACK\nDI FILE RELATION R\nLOGON SYSDIC\nDI ST TEST\nSEL PR\nMAI FI\n.\nDI ST TEST",
    ),
  ).toMatchObject([
    "entity",
    "track",
    { type: "RE", name: "R" },
    { does: "enter" },
    { does: "display", type: "ST" },
    { does: "select", type: "PR", name: undefined },
    { does: "retrieve" },
    { does: "leave" },
    "entity",
  ]);
  expect(read("SPECIAL CONSISTENCY\nF\nN,ORD*\nGENERATE C ,,SHOP\nGENERATE C\n*,,SHOP")).toMatchObject([
    { name: "ORD*" },
    { name: undefined, library: "SHOP" },
    { name: "*", library: "SHOP" },
  ]);
});

test.each([
  ["LOGON SYSDIC\nLOGO", "could be LOGOFF or LOGON"],
  ["LOGON SYSDIC\nSUBMIT EVENT X", "SUBMIT is a command of PAC"],
  ["GENRATE COBOL X", "Did you mean GENERATE?"],
  ["GENERATE COBOL\nX,PREFX=A", "Line 2, column 3: there is no parameter PREFX. Did you mean PREFIX?"],
  ["GENERATE COBOL X,START=99", "from 0 to 40"],
  ["GENERATE COBOL X,ID=Y", "ID is given twice"],
  ["GENERATE VISTATAB X", "The Vista table cannot be generated"],
  ["INCORPORATE ORACLE X", "ORACLE-TABLE does not apply"],
  ["DUPL-LIST ELEMENT X", "DUPL-LIST does not apply"],
  ["SPECIAL XREF\nG,TEST", "XREF does not apply"],
  ["SET OUTPUT Y", "needs its KEYWORD="],
  ["SET RESTRICTION EXTRACT=A", "has no extracts"],
  ["PLAN ADD NEXT", "cannot hold"],
  ["END", "expected a command such as ADD"],
])("%j is refused once", (deck, said) => {
  expect(readings(deck).flatMap(({ faults }) => faults.map(({ message }) => message))).toEqual([
    expect.stringContaining(said),
  ]);
});

test("a password is not repeated", () => {
  const deck = "NPRLOGON A,HUSH,B\nLOGON SYSDIC A HUSH\nSET CATALOG_USER\nA,HUSH\nSPECIAL REFRESH 1,2,HUSH";
  const shown = readings(deck).map(({ text, faults }) => `${text} ${faults[0].message}`);
  expect(shown).toHaveLength(4);
  expect(shown.join()).not.toContain("HUSH");
});

test("a work file that is read is not opened for output", () => {
  expect(
    ["INC FDT", "PREPROCESS COBOL", "INC FDT A,B,C,D", "INC DDM *,SHOP", "PUNCH A B"].map(readsWorkFile),
  ).toEqual([true, true, true, false, false]);
});

test("types, entries and keywords are completed", () => {
  expect(continuationOf("GENERATE COB").keywords).toEqual(["COBOL"]);
  expect(continuationOf("DISPLAY FI").keywords).toEqual(["FILE", "FIELD"]);
  expect(continuationOf("GENERATE COBOL O").entries).toEqual(["FIA"]);
  expect(continuationOf("GENERATE COBOL ORDERS STA").keywords).toEqual(["START-LEVEL=", "STATUS="]);
});
