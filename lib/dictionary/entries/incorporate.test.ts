import { expect, test } from "vitest";
import { newApplication } from "@/test/installation";

const ddm = (length) => `DB: 012 FILE: 007  - BOLTS\n  1 AA ${"BOLT-ID".padEnd(34)}A   ${length}    D\n`;
const workFile = [
  "*H**ENAT8204202601010000000",
  `${"*C**".padEnd(36)}SYSTEM  ${"NUTS".padEnd(32)}V S`,
  "*D01NAT8204V SYSTEM  NUTS",
  "*D02",
  "*D03",
  "*D040000300009A",
  `*S** 1AA${"NUT-ID".padEnd(32)}N0062ND`,
  "*E",
].join("\n");

test("definitions are stored all or not at all, compared, replaced on request, and generated back into an application", async () => {
  const shop = await newApplication({
    "cpy/WASHERS.cpy": "       01 WASHER.\n          05 BORE PIC 9(3) COMP-3.\n",
  });
  const { call, application } = shop;
  const files = [
    { name: "bolts.nsd", text: ddm(10) },
    { name: "work.txt", base64: Buffer.from(workFile).toString("base64") },
  ];
  const outcomes = ({ files: done }) => done.map(({ name, outcome }) => `${name} ${outcome}`);
  const faulty = { name: "pins.fdt", text: "1,AA,8,A\n1,AB,8,Q\n" };

  await expect(call("dictionary.incorporate", { files: [...files, faulty] })).rejects.toBeRefused(
    "bad-definition",
    "pins.fdt, line 2",
  );
  expect(outcomes(await call("dictionary.compare", { files }))).toEqual([
    "BOLTS undocumented",
    "NUTS undocumented",
  ]);
  const first = await call("dictionary.incorporate", {
    files: [...files, faulty],
    objects: { application },
    skipFaulty: true,
  });
  expect(outcomes(first)).toEqual(["BOLTS added", "NUTS added", "WASHERS added"]);
  expect(first.skipped).toMatchObject([{ source: "pins.fdt" }]);
  expect(outcomes(await call("dictionary.incorporate", { files }))).toEqual([
    "BOLTS unchanged",
    "NUTS unchanged",
  ]);

  const longer = { files: [{ name: "bolts.nsd", text: ddm(12) }] };
  expect((await call("dictionary.compare", longer)).files[0].differences).toEqual([
    { field: "BOLT-ID", attribute: "format", documented: "A10", external: "A12" },
  ]);
  await expect(call("dictionary.incorporate", longer)).rejects.toBeRefused("definition-differs", "BOLTS");
  expect(outcomes(await call("dictionary.incorporate", { ...longer, replace: true }))).toEqual([
    "BOLTS replaced",
  ]);

  await call("generatedMember.save", { application, kind: "ddm", name: "NUTS" });
  await shop.release("DEVELOPMENT", "TEST");
  expect(shop.files("TEST")["NUTS.NSD"]).toMatch(/^DB: 003 FILE: 009[^]* NUT-ID +N {2}6\.2 {2}N D\n/);
  expect((await call("dictionary.compare", { objects: { application, status: "TEST" } })).equal).toBe(true);

  await call("dictionary.save", { entry: { type: "DA", name: "STORE", dbid: 44 } });
  const links = [{ type: "DA", name: "STORE" }];
  await call("dictionary.save", {
    entry: { type: "FIA", name: "PINS", links, fields: [{ name: "A", format: "L" }] },
  });
  expect((await call("dictionary.generate", { kind: "ddm", name: "PINS" })).text).toMatch(/^DB: 044/);
});
