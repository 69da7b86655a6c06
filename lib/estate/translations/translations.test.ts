import { expect, test } from "vitest";
import { parseEntries, translateNumbers } from "@/lib/text/formats/translation-entries";
import { newApplication } from "@/test/installation";
import { runPaceline } from "@/test/process";
import { findingsOf, reportOf } from "@/test/sources";
import { withNumbers } from "./ddm-numbers";

const ddm = (dbid, fnr, field = "NAME") => `DB: ${dbid} FILE: ${fnr}  - CUSTOMERS\r\n  1 AA ${field}\r\n`;
const stored = { "CUST.NSD": ddm("020", "102") };

async function shopWithTable(status) {
  const shop = await newApplication(stored);
  await shop.call("translation.add", { table: "live", entries: "20,*=120,*" });
  const use = (translationTable) => shop.call("link.set", { application: "SHOP", status, translationTable });
  await use("LIVE");
  return { shop, use, edit: (entries) => shop.call("translation.modify", { table: "LIVE", entries }) };
}

test("each number comes from the most exact entry, and only the title's bytes change", () => {
  const entries = parseEntries('*,102=*,7 # any database\r\n"20";"*";"120";"*"\n\n20/5 -> 21/*\n120,*=9,*');
  const translated = (dbid, fnr) => Object.values(translateNumbers(entries, { dbid, fnr })).join();
  expect([translated(20, 102), translated(20, 5), translated(3, 102), translated(3, 4)]).toEqual([
    "120,7",
    "21,5",
    "3,7",
    "3,4",
  ]);
  const utf16 = (text) => Buffer.from(`\uFEFF0010${text}* ä`, "utf16le");
  expect(withNumbers(utf16(ddm("020", "102")), "utf-16le", { dbid: 1200, fnr: 7 })).toEqual(
    utf16(ddm("01200", "00007")),
  );
});

test("a location gets the approved numbers, and verify and undo remember them when the table changes or goes", async () => {
  const { shop, use, edit } = await shopWithTable("TEST");
  const first = await shop.release("CONTROL", "TEST");
  expect(first.findings).toMatchObject([
    { code: "translated", message: expect.stringMatching(/DBID 120, FNR 102 in place of DBID 20/) },
  ]);
  expect(shop.files("TEST")).toEqual({ "CUST.NSD": ddm("120", "102") });
  await shop.release("TEST", "PRODUCTION");
  expect(shop.files("PRODUCTION")).toEqual(stored);

  const { name } = await shop.propose("CONTROL", "TEST");
  await shop.call("event.authorize", { event: name });
  await edit("20,102=130,7");
  expect(await shop.faults()).toEqual([]);
  expect((await shop.submit(name)).failure).toMatch(/translation for TEST has changed since validation/);
  expect(await shop.call("event.validate", { event: name })).toMatchObject({ state: "validated" });
  await shop.approveAndSubmit(name);
  expect(shop.files("TEST")).toEqual({ "CUST.NSD": ddm("130", "007") });

  await expect(shop.call("translation.purge", { table: "LIVE" })).rejects.toBeRefused(
    "table-in-use",
    /used by SHOP in TEST/,
  );
  await use(null);
  await shop.call("translation.purge", { table: "LIVE" });
  expect(await shop.faults()).toEqual([]);
  const plain = await shop.release("CONTROL", "TEST");
  expect(plain.findings).toMatchObject([{ code: "translated", severity: "warning" }]);
  expect(shop.files("TEST")).toEqual(stored);
  await shop.undo(plain.name);
  await shop.undo(name);
  expect(shop.files("TEST")).toEqual({ "CUST.NSD": ddm("120", "102") });
  shop.write("TEST", stored);
  expect(await shop.faults()).toEqual([expect.stringMatching(/CUST.NSD.*drift/)]);
  expect(await shop.versions("CONTROL")).toEqual({ CUSTOMERS: 1 });
});

test("a workspace's numbers are no change, and never get into a version", async () => {
  const { shop, use } = await shopWithTable("MAINTENANCE");
  await shop.release("CONTROL", "MAINTENANCE");
  await use(null);
  const waiting = async () =>
    (await shop.call("object.changes", { application: "SHOP", from: "MAINTENANCE", to: "CONTROL" })).waiting;
  expect(await waiting()).toBe(0);
  expect((await shop.release("MAINTENANCE", "TEST")).plan).toMatchObject([{ createsVersion: false }]);

  const edited = { "CUST.NSD": ddm("120", "103", "CITY") };
  shop.write("MAINTENANCE", edited);
  expect(await waiting()).toBe(1);
  const moved = await shop.release("MAINTENANCE", "TEST", "*,*", { transfer: "move" });
  expect([findingsOf(moved), reportOf(moved)]).toEqual([[], expect.not.stringMatching(/edited|stays/)]);
  expect([shop.files("TEST"), shop.files("MAINTENANCE")]).toEqual([
    { "CUST.NSD": ddm("020", "103", "CITY") },
    {},
  ]);
  await shop.undo(moved.name);
  expect([shop.files("TEST"), shop.files("MAINTENANCE"), await waiting()]).toEqual([stored, edited, 0]);
  expect(await shop.faults()).toEqual([]);
});

test("the command line keeps tables, and a deck's FTT goes before the link's", async () => {
  const { shop, edit } = await shopWithTable("TEST");
  await expect(edit("20,1=2,3\n20,1=4,5")).rejects.toBeRefused("bad-translation", /are for the same files/);
  await expect(edit("20,1=255,3")).rejects.toBeRefused("bad-translation", /255 is reserved/);
  await expect(edit("#N/A,1,2,3")).rejects.toBeRefused("bad-translation", /is no entry/);
  await expect(edit("\n20=21")).rejects.toBeRefused("bad-translation", /Line 2, "20=21", is no entry/);
  expect(await runPaceline(shop.env, ["ftt", "add", "ONCE", "20,102=5,6"])).toMatchObject({ status: 0 });
  const input = "ADD,EVENT,E,SHOP,CONTROL,TEST,GENTYPE,I\n*,*\n.\nAUTHORIZE,EVENT,E,FTT,ONCE\nSUBMIT,EVENT,E";
  expect(await runPaceline(shop.env, ["batch", "-"], { input })).toMatchObject({ status: 0 });
  expect(shop.files("TEST")).toEqual({ "CUST.NSD": ddm("005", "006") });
});

test("drift in a translated DDM is put back translated, and taken into maintenance with the stored numbers", async () => {
  const { shop } = await shopWithTable("TEST");
  await shop.release("CONTROL", "TEST");
  shop.write("TEST", { "CUST.NSD": ddm("120", "102", "CITY") });
  const drifted = { application: "SHOP", status: "TEST" };
  await shop.approveAndSubmit((await shop.call("drift.takeIntoMaintenance", drifted)).name);
  expect(shop.files("MAINTENANCE")).toEqual({ "CUST.NSD": ddm("020", "102", "CITY") });
  await shop.approveAndSubmit((await shop.call("drift.putBack", { ...drifted, reason: "Kept" })).name);
  expect(shop.files("TEST")).toEqual({ "CUST.NSD": ddm("120", "102") });
});
