import { expect, test } from "vitest";
import { sessionOf } from "@/lib/assembly/operations/session-of";
import { newApplication } from "@/test/installation";
import { runDeck } from "./run-deck";
import { runTypedCommand } from "./run-typed-command";

const cobol = (...lines) => lines.map((line) => `       ${line}\n`).join("");

async function newShop() {
  const shop = await newApplication({
    "PART.cpy": cobol("01 PART.", "05 PART-ID PIC 9(4)."),
    "STOCK.cbl": cobol(
      "IDENTIFICATION DIVISION.",
      "PROGRAM-ID. STOCK.",
      "PROCEDURE DIVISION.",
      "ENTRY 'RECOUNT'.",
    ),
  });
  const session = sessionOf(shop.runtime, { username: "ADMIN", channel: "batch", systemUser: "test" });
  const run = async (deck, workText?) => {
    const results = [];
    for await (const result of runDeck(session, deck, undefined, workText)) results.push(result);
    return results;
  };
  const last = async (deck, workText?) => (await run(deck, workText)).at(-1);
  const printed = async (deck, workText?) => (await last(deck, workText)).output.join("\n");
  await run("INCORPORATE COBOL *,SHOP\nINCORPORATE TABLE", "create table orders (id int)");
  return { ...shop, session, run, last, printed };
}

test("a deck documents, retrieves, generates, compares and preprocesses", async () => {
  const { run, last, printed } = await newShop();
  await run(
    "MODIFY FILE PART,ABSTRACT='Spare parts',KEY=STORES\nCOPY FILE ,PART2\nADD SYSTEM DEPOT\nLINK SY FI DEPOT,PART",
  );
  expect(await printed("SET OUTPUT KEY-CUR=N\nDISPLAY FILE PART")).toMatch(
    /Spare parts(?![^]*STORES)[^]*DEPOT[^]*PART-ID/,
  );
  expect((await last("SET RESTRICTION KEY=STORES\nSELECT FILE")).state).toBe("2 entries");
  expect((await last("SET RESTRICTION SCAN-VALUE=Spar\nSELECT FILE")).state).toBe("0 entries");
  await expect(run("PURGE FILE PART")).rejects.toBeRefused("entry-in-use", "DEPOT");
  expect(await printed("MODIFY FILE PART2 DATABASE=GONE\nSPECIAL CONSISTENCY F")).toContain(
    "PART2 names GONE",
  );

  await run("GENERATE COBOL\nORDERS,ORDREC,SHOP,PREFIX=O-");
  await expect(run("GENERATE COBOL ORDERS,ORDREC,SHOP,OVER=N")).rejects.toBeRefused("member-exists");
  expect((await last("PUNCH ORDREC SHOP LIBRARY-SYSTEM=2")).workFile.join("\n")).toMatch(
    /^\+\+ADD ORDREC[^]*O-ID/,
  );
  expect(await printed("ADMINISTRATE FILE")).toMatch(/ORDERS +cobol +ORDREC +SHOP +current/);
  expect(await printed("DEFAULT COBOL SUFFIX=-X\nDISPLAY FILE ORDERS\nGENERATE COBOL")).toContain("ID-X");
  expect(await printed("COMPARE TABLE", "create table orders (id bigint)")).toMatch(/ID +format +I4 +I8/);

  const source = cobol("PROGRAM-ID. P.", "DATA DIVISION.", "EXEC ADABAS GENERATE ORDERS END-EXEC");
  expect((await last("PREPROCESS COBOL", source)).secondWorkFile.join("\n")).toContain("ID-X");
  expect(await printed("ACTIVE PROGRAM *,SHOP")).toMatch(/STOCK +not-documented/);
  expect(await printed("REDOCUMENT PROGRAM *,SHOP\nENTRY-POINTS PROGRAM STOCK UPDATE")).toMatch(
    /RECOUNT +active/,
  );
});

test("the workplan outlasts a deck, and the bar remembers what was typed", async () => {
  const { run, last, printed, session, call } = await newShop();
  await run('SELECT FILE *,PLAN="GENERATE SQL"\nPLAN ADD DISPLAY FILE NONE');
  await expect(run("NEXT -")).rejects.toBeRefused("no-entry", "until PLAN PURGE 3");
  expect(await printed("NEXT")).toContain("CREATE TABLE ORDERS");
  expect((await last("PLAN PURGE 2")).output).toEqual(["1  GENERATE SQL ID=PART"]);

  const { screen, settings } = await runTypedCommand(session, "di fi part");
  expect(screen).toMatchObject({ of: "dictionary", page: "entries/FIC/PART" });
  expect((await runTypedCommand(session, "g pli", settings)).screen.page).toBe("entries/FIA/PART/generate");
  expect((await runTypedCommand(session, "last", settings)).results[0].retype).toBe("di fi part");
  expect(await call("system.find", { text: "orders" })).toMatchObject([{ kind: "entry", type: "FIC" }]);
  expect(await call("command.complete", { text: "g sql or" })).toMatchObject([{ text: "g sql ORDERS " }]);
});
