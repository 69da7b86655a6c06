import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";

const cobol = (name, ...statements) =>
  [
    "IDENTIFICATION DIVISION.",
    `PROGRAM-ID. ${name}.`,
    "DATA DIVISION.",
    "WORKING-STORAGE SECTION.",
    "COPY PARTS.",
    "PROCEDURE DIVISION.",
    ...statements,
  ]
    .map((line) => `       ${line}\n`)
    .join("");
const record = (length) => `       01 PARTS.\n           05 PART-ID PIC X(${length}).\n`;

test("redocumenting makes the dictionary agree with the code, and active retrieval finds where they part", async () => {
  const shop = await newApplication({
    "BILL.cbl": cobol("BILL", "CALL 'TAX'."),
    "TAX.cbl": cobol("TAX", "ENTRY 'TAXOLD'."),
    "PARTS.cpy": record(8),
    "BILL.jcl": "//BILL JOB\n//RUN EXEC PGM=BILL\n",
  });
  const { call } = shop;
  const active = async (input) =>
    (await call("dictionary.active", input)).items.map(({ name, state, details }) =>
      [name, state, ...details].join(" "),
    );
  const shown = async (name) => (await call("dictionary.show", { name, type: "PR" })).entry;
  const redocument = (more) => call("dictionary.redocument", { library: "SHOP", ...more });
  expect(await active({ search: "TAX" })).toEqual(["TAX not-documented"]);

  await call("dictionary.incorporate", { objects: { application: "SHOP" } });
  await call("dictionary.save", { entry: { type: "PR", name: "TAX", abstract: "Mine" } });
  await call("dictionary.save", { entry: { type: "PR", name: "PLANNED" } });
  expect(await redocument()).toMatchObject({
    added: ["BILL", "BILL-JCL", "PARTS"],
    changed: ["TAX"],
    system: "SHOP",
  });
  expect(await shown("TAX")).toMatchObject({ abstract: "Mine", entryPoints: ["TAX", "TAXOLD"] });
  expect((await shown("BILL")).links.map(({ type, name }) => `${type} ${name}`)).toEqual([
    "PR PARTS",
    "PR TAX",
    "FIC PARTS",
  ]);
  expect(await redocument()).toMatchObject({ added: [], changed: [], unchanged: 4 });
  expect(await active({})).toEqual(["PLANNED not-implemented It names no member."]);
  for (const of of ["files", "fields", "systems"]) expect(await active({ of })).toEqual([]);

  await call("dictionary.save", { entry: { type: "FIA", name: "ELSEWHERE" } });
  expect(await active({ of: "files" })).toEqual([expect.stringMatching(/^ELSEWHERE not-implemented/)]);
  expect(await active({ of: "files", library: "SHOP" })).toEqual([]);

  shop.write("DEVELOPMENT", {
    "BILL.cbl": cobol("BILL"),
    "TAX.cbl": cobol("TAX", "ENTRY 'TAXNEW'."),
    "PARTS.cpy": record(9),
  });
  expect(await active({ state: "differs" })).toEqual([
    "BILL differs Linked and not used: TAX.",
    "TAX differs Entry points only in the code: TAXNEW. Entry points not in the code: TAXOLD.",
  ]);
  expect(await active({ of: "fields" })).toEqual([
    "PARTS.PART-ID differs It is A8 in the dictionary, and A9 in SHOP's copybook.",
  ]);
  expect(await active({ state: "differs", libraryStatus: "CONTROL" })).toEqual([]);

  const marks = async (command) =>
    (await call("dictionary.takeEntryPoints", { name: "TAX", command })).entryPoints.map(
      ({ name, mark }) => `${name} ${mark}`,
    );
  expect(await marks("active")).toEqual(["TAX active", "TAXOLD unused", "TAXNEW active"]);
  expect(await marks("update")).toEqual(["TAX active", "TAXNEW active"]);
  expect((await redocument()).changed).toEqual([]);
  expect((await redocument({ mode: "replace" })).changed).toEqual(["BILL"]);
  expect(await active({ state: "differs" })).toEqual([]);
  await expect(redocument({ member: "NO*" })).rejects.toBeRefused("no-object", "SHOP has no program NO*");
});
