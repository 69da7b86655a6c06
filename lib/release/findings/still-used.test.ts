import { expect, test } from "vitest";
import { newApplication, newInstallation } from "@/test/installation";
import { findingsOf, lines, program } from "@/test/natural";
import { runPaceline } from "@/test/process";

const subroutine = (name) => program(`DEFINE SUBROUTINE ${name}`, "WRITE 'tax'", "END-SUBROUTINE");
const cobol = (name, ...statements) =>
  lines(
    ...["IDENTIFICATION DIVISION.", `PROGRAM-ID. ${name}.`, "PROCEDURE DIVISION.", ...statements].map(
      (line) => `       ${line}`,
    ),
  );

async function inTest(files) {
  const shop = await newApplication(files);
  await shop.release("CONTROL", "TEST");
  return shop;
}

test("renaming a subroutine is an error for each caller that keeps the old name, in the event or not", async () => {
  const shop = await inTest({ "TAX.NSS": subroutine("ADD-TAX"), "MAIN.NSP": program("PERFORM ADD-TAX") });
  shop.write("DEVELOPMENT", { "TAX.NSS": subroutine("APPLY-TAX") });
  for (const list of ["TAX,S", "*,*"]) {
    expect((await shop.propose("DEVELOPMENT", "TEST", list)).findings).toMatchObject([
      {
        code: "still-used",
        severity: "error",
        object: "MAIN",
        line: 1,
        message: expect.stringContaining("MAIN uses ADD-TAX"),
      },
    ]);
  }
  shop.write("DEVELOPMENT", { "MAIN.NSP": program("PERFORM APPLY-TAX") });
  expect(findingsOf(await shop.release("DEVELOPMENT", "CONTROL"))).toEqual([]);
  expect(findingsOf(await shop.propose("CONTROL", "TEST", "TAX,S"))).toContain("error still-used MAIN");
  expect(findingsOf(await shop.release("CONTROL", "TEST"))).toEqual([]);
});

test("a subroutine may move to another object, but an entry or a type that goes is missed", async () => {
  const shop = await inTest({
    "TAX.NSS": subroutine("ADD-TAX"),
    "MAIN.NSP": program("PERFORM ADD-TAX", "CALLNAT 'SUB'"),
    "SUB.NSN": program("WRITE 'sub'"),
    "RATES.cbl": cobol("RATES", "ENTRY 'GETRATE'.", "GOBACK."),
    "BILL.cbl": cobol("BILL", "CALL 'GETRATE'.", "GOBACK."),
  });
  shop.write("DEVELOPMENT", { "TAX.NSS": subroutine("OTHER"), "VAT.NSS": subroutine("ADD-TAX") });
  expect(findingsOf(await shop.release("DEVELOPMENT", "TEST"))).toEqual([]);

  shop.remove("DEVELOPMENT", "SUB.NSN");
  shop.write("DEVELOPMENT", { "SUB.NSP": program("WRITE 'sub'"), "RATES.cbl": cobol("RATES", "GOBACK.") });
  expect(findingsOf(await shop.propose("DEVELOPMENT", "TEST"))).toEqual([
    "error still-used BILL",
    "error still-used MAIN",
  ]);
});

/** One event has added SUB to TEST, and a later one has made MAIN call it. */
async function calledLater() {
  const shop = await inTest({ "MAIN.NSP": program("WRITE 'main'") });
  shop.write("DEVELOPMENT", { "SUB.NSN": program("WRITE 'sub'") });
  const { name: added } = await shop.release("DEVELOPMENT", "TEST", "SUB,N");
  shop.write("DEVELOPMENT", { "MAIN.NSP": program("CALLNAT 'SUB'") });
  const { name: later } = await shop.release("DEVELOPMENT", "TEST", "MAIN,P");
  return { ...shop, added, later };
}

test("an undo that removes what a later program calls shows the error, and needs a reason", async () => {
  const { added, ...shop } = await calledLater();
  const run = (...args) => runPaceline(shop.env, ["event", "undo", added, ...args]);
  expect((await run("--preview")).stdout).toContain("error still-used: MAIN stays in TEST and uses SUB");
  expect(await run()).toMatchObject({ status: 1, stderr: expect.stringContaining("--reason REASON") });
  expect(await shop.versions("TEST")).toEqual({ MAIN: 2, SUB: 1 });

  expect(await run("--reason", "SUB corrupts data")).toMatchObject({ status: 0 });
  expect(await shop.versions("TEST")).toEqual({ MAIN: 2 });
  expect((await shop.show(added)).report.map(({ text }) => text)).toContain(
    "ADMIN let the undo go ahead with 1 error: SUB corrupts data",
  );
});

test("undone last first, neither event needs a reason; a deck gives one with REASON", async () => {
  const first = await calledLater();
  await first.undo(first.later);
  expect((await first.call("event.undoPreview", { event: first.added })).findings).toEqual([]);
  await first.undo(first.added);

  const { added, ...shop } = await calledLater();
  await runPaceline(shop.env, ["batch", "-"], { input: `UNDO,EVENT,${added},REASON,'It corrupts data'\n` });
  expect(await shop.versions("TEST")).toEqual({ MAIN: 2 });
});

test("an undo is checked again when its turn comes, and its reason covers only what was seen", async () => {
  const { call, added, ...shop } = await calledLater();
  shop.write("DEVELOPMENT", { "NEW.NSP": program("CALLNAT 'SUB'") });
  const { name: event } = await shop.propose("DEVELOPMENT", "TEST", "NEW,P");
  await call("event.authorize", { event });
  await call("event.submit", { event });
  await call("event.undo", { event: added, reason: "MAIN is not used" });
  expect((await shop.finish(added)).failure).toContain("NEW stays in TEST and uses SUB");
  expect(await shop.versions("TEST")).toEqual({ MAIN: 2, NEW: 1, SUB: 1 });
});

test("an undo's preview has lost names, missing callees and stale users", async () => {
  const shop = await inTest({
    "TAX.NSS": subroutine("OLD-NAME"),
    "BANNER.NSC": lines("WRITE 'one'"),
    "JOB.NSP": program("CALLNAT 'HELPER'"),
    "HELPER.NSN": program("WRITE 'helper'"),
  });
  shop.write("DEVELOPMENT", {
    "TAX.NSS": subroutine("NEW-NAME"),
    "BANNER.NSC": lines("WRITE 'two'"),
    "JOB.NSP": program("WRITE 'alone'"),
  });
  const { name: event } = await shop.release("DEVELOPMENT", "TEST");
  await shop.release("TEST", "RETIRE", "HELPER,N");
  shop.write("DEVELOPMENT", { "MAIN.NSP": program("INCLUDE BANNER", "PERFORM NEW-NAME") });
  await shop.release("DEVELOPMENT", "TEST", "MAIN,P");
  expect(findingsOf(await shop.call("event.undoPreview", { event }))).toEqual([
    "error still-used MAIN",
    "warning missing-callee JOB",
    "warning stale-user MAIN",
  ]);
});

test("a user in a hidden application stops an undo, and is named to nobody who may not see it", async () => {
  const { call, as, importFiles } = await newInstallation();
  const common = await importFiles("COMMON", { "SUB.NSN": program("WRITE 'sub'") });
  const secret = await importFiles("SECRET", { "PAYDAY.NSP": program("CALLNAT 'SUB'") });
  await call("application.modify", { application: "SECRET", stepApplications: ["COMMON"] });
  const { name: event } = await common.release("CONTROL", "TEST");
  await secret.release("CONTROL", "TEST");
  const limits = { applications: "SECRET=none, *=modify" };
  await call("user.add", { user: "ANNA", rights: ["authorize"], profile: { limits } });
  await call("path.set", { application: "COMMON", from: "CONTROL", to: "TEST", authorizers: ["ANNA"] });

  expect(findingsOf(await call("event.undoPreview", { event }))).toEqual(["error still-used PAYDAY"]);
  const preview = await as("ANNA")("event.undoPreview", { event });
  const refusal = await as("ANNA")("event.undo", { event }).catch(({ message }) => message);
  expect([findingsOf(preview), refusal]).toEqual([
    ["error still-used "],
    expect.stringContaining("still-used"),
  ]);
  expect(JSON.stringify([preview, refusal])).not.toMatch(/PAYDAY|SECRET/);
});

test("an event that changed nothing cannot be undone, and is not counted as undone", async () => {
  const shop = await inTest({ "MAIN.NSP": program("WRITE 'main'") });
  const again = await shop.release("CONTROL", "TEST");
  shop.write("TEST", { "MAIN.NSP": "drifted" });
  const { name: putBack } = await shop.call("drift.putBack", {
    application: "SHOP",
    status: "TEST",
    reason: "By mistake",
  });
  await shop.approveAndSubmit(putBack);
  for (const event of [again.name, putBack]) {
    expect(await shop.call("event.undoPreview", { event })).toMatchObject({ changesNothing: true });
    await expect(shop.call("event.undo", { event })).rejects.toBeRefused(
      "nothing-to-undo",
      "changed no version in TEST",
    );
  }
  expect((await shop.call("event.list", { measure: "undos" })).total).toBe(0);
});
