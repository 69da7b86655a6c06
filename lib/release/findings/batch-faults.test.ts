import { expect, test } from "vitest";
import { fireSchedules } from "@/lib/release/production/fire-schedules";
import { cobolCards } from "@/lib/text/languages/library.fixture";
import { newApplication } from "@/test/installation";
import { findingsOf, lines } from "@/test/natural";

const errorsOf = (event) => findingsOf(event).filter((finding) => finding.startsWith("error"));

const cobol = (name, ...rest) =>
  `${cobolCards(...["IDENTIFICATION DIVISION.", `PROGRAM-ID. ${name}.`, ...rest].map((line) => ` ${line}`))}\n`;
const record = (length) =>
  `${cobolCards(" 01 FEE-REC.", "    05 FEE-ID PIC 9(4).", `    05 FEE-TEXT PIC X(${length}).`)}\n`;
const table = (column) => `CREATE TABLE FEES (FEE_ID INTEGER, ${column} CHAR(8));\n`;
const writer = (...more) =>
  cobol(
    "WRITER",
    ...[
      "ENVIRONMENT DIVISION.",
      "INPUT-OUTPUT SECTION.",
      "FILE-CONTROL.",
      "    SELECT FEES ASSIGN TO FEEOUT.",
    ],
    ...[
      "DATA DIVISION.",
      "FILE SECTION.",
      "FD FEES.",
      "COPY FEEREC.",
      "PROCEDURE DIVISION.",
      "    OPEN OUTPUT FEES",
    ],
    ...[
      "    EXEC SQL SELECT KIND INTO :FEE-TEXT FROM FEES END-EXEC",
      "    WRITE FEE-REC",
      ...more,
      "    GOBACK.",
    ],
  );
const batch = {
  "FEEREC.cpy": record(76),
  "FEES.ddl": table("KIND"),
  "WRITER.cbl": writer(),
  "DRIVER.cbl": cobol("DRIVER", "PROCEDURE DIVISION.", "    CALL 'WRITER'", "    GOBACK."),
  "NIGHT.jcl": lines(
    "//NIGHT JOB (1),'FEES'",
    "//S1 EXEC PGM=DRIVER",
    "//FEEOUT DD DSN=A.FEES,DISP=(NEW,CATLG),RECFM=FB,LRECL=80",
  ),
};

test("a copybook, a subprogram and a table each reach the job or program that they would break", async () => {
  const shop = await newApplication(batch);
  await shop.release("CONTROL", "TEST");
  const errorsAfter = async (files, list) => {
    shop.write("DEVELOPMENT", { ...batch, ...files });
    return errorsOf(await shop.propose("DEVELOPMENT", "TEST", list));
  };
  expect(await errorsAfter({ "FEEREC.cpy": record(86) }, "FEEREC,*")).toEqual([
    "error layout-mismatch NIGHT",
  ]);
  expect(await errorsAfter({ "WRITER.cbl": writer().replace("FEEOUT", "FEENEW") }, "WRITER,*")).toEqual([
    "error missing-dd NIGHT",
  ]);
  expect(await errorsAfter({ "FEES.ddl": table("SORT_OF") }, "FEES,*")).toEqual([
    "error undefined-name WRITER",
  ]);
  const both = { "FEEREC.cpy": record(86), "NIGHT.jcl": batch["NIGHT.jcl"].replace("=80", "=90") };
  expect(await errorsAfter(both, "*,*")).toEqual([]);
});

test("a job's verdict is used again, but not once another job fills its data set", async () => {
  const job = (name, step) => lines(`//${name} JOB (1),'FEES'`, ...step);
  const reader = writer()
    .replace("WRITER", "READER")
    .replace("OUTPUT FEES", "INPUT FEES")
    .replace("WRITE FEE-REC", "READ FEES");
  const maker = (dataSet) =>
    job("MAKER", ["//S1 EXEC PGM=IEFBR14", `//NEW DD DSN=${dataSet},DISP=(NEW,CATLG),RECFM=FB,LRECL=70`]);
  const shop = await newApplication({
    ...batch,
    "READER.cbl": reader,
    "DAY.jcl": job("DAY", ["//S1 EXEC PGM=READER", "//FEEOUT DD DSN=B.FEES,DISP=SHR"]),
    "MAKER.jcl": maker("C.FEES"),
  });
  const verdictsOfDay = () => shop.query("select id from verdicts where read_as like '% DAY %'");
  await shop.release("CONTROL", "TEST");
  const first = await verdictsOfDay();
  expect(first).toHaveLength(1);
  await shop.release("TEST", "PRODUCTION");
  expect(await verdictsOfDay()).toEqual(first);

  shop.write("DEVELOPMENT", { "MAKER.jcl": maker("B.FEES") });
  // The second validation finds the job that MAKER affects from stored verdicts alone.
  for (let validation = 1; validation <= 2; validation++)
    expect(errorsOf(await shop.propose("DEVELOPMENT", "TEST", "MAKER,*"))).toEqual([
      "error layout-mismatch DAY",
    ]);
});

test("hundreds of programs, which are checked on threads, get the findings that a few would", async () => {
  const callers = (call) =>
    Object.fromEntries(
      Array.from({ length: 800 }, (_, at) => [
        `P${at}.cbl`,
        cobol(
          `P${at}`,
          "DATA DIVISION.",
          "WORKING-STORAGE SECTION.",
          "COPY FEEREC.",
          "PROCEDURE DIVISION.",
          call(at),
          "    GOBACK.",
        ),
      ]),
    );
  const callee = cobol(
    "FEE",
    "DATA DIVISION.",
    "LINKAGE SECTION.",
    "COPY FEEREC.",
    "PROCEDURE DIVISION USING FEE-REC.",
    "    GOBACK.",
  );
  const shop = await newApplication({
    "FEEREC.cpy": record(76),
    "FEE.cbl": callee,
    ...callers(() => "    CONTINUE"),
  });
  const operands = { 7: "FEE-ID", 799: "FEE-GONE" };
  shop.write(
    "DEVELOPMENT",
    callers((at) => `    CALL 'FEE' USING ${operands[at] ?? "FEE-REC"}`),
  );
  expect(errorsOf(await shop.propose("DEVELOPMENT", "TEST", "*,*")).sort()).toEqual([
    "error interface-mismatch P7",
    "error undefined-name P799",
  ]);
});

test("a scheduled event of hundreds of programs is checked again when it fires, against what another user has released", async () => {
  const fee = (...using) =>
    cobol(
      "FEE",
      "DATA DIVISION.",
      "LINKAGE SECTION.",
      "01 A PIC X.",
      "01 B PIC X.",
      `PROCEDURE DIVISION USING ${using.join(" ")}.`,
      "    GOBACK.",
    );
  const shop = await newApplication({ "FEE.cbl": fee("A") });
  await shop.release("CONTROL", "TEST");
  const caller = (name) =>
    cobol(
      name,
      "DATA DIVISION.",
      "WORKING-STORAGE SECTION.",
      "01 A PIC X.",
      "PROCEDURE DIVISION.",
      "    CALL 'FEE' USING A",
      "    GOBACK.",
    );
  shop.write(
    "DEVELOPMENT",
    Object.fromEntries(Array.from({ length: 450 }, (_, at) => [`P${at}.cbl`, caller(`P${at}`)])),
  );
  const planned = await shop.propose("DEVELOPMENT", "TEST", "P*,*");
  expect(errorsOf(planned)).toEqual([]);
  await shop.call("event.authorize", { event: planned.name });
  await shop.call("event.submit", { event: planned.name, schedule: { at: "2999-01-01" } });

  await shop.call("user.add", { user: "ANNA", rights: ["administer"] });
  shop.write("DEVELOPMENT", { "FEE.cbl": fee("A", "B") });
  const change = { application: "SHOP", from: "DEVELOPMENT", to: "TEST", list: "FEE,*", validate: true };
  await shop.approveAndSubmit((await shop.as("ANNA")("event.add", change)).name);

  await shop.query(
    "update events set schedule = schedule || jsonb_build_object('at', $1::text) where scheduled_by is not null",
    [new Date().toISOString()],
  );
  await fireSchedules(shop.runtime);
  const fired = await shop.finish(planned.name);
  expect(fired.state).not.toBe("completed");
  expect(errorsOf(fired).filter((error) => error.includes("interface-mismatch"))).toHaveLength(450);
  expect(await shop.versions("TEST")).toEqual({ FEE: 2 });
});

const makerOf = (name, length, dataSet = "B.FEES") =>
  lines(
    `//${name} JOB (1),'FEES'`,
    "//S1 EXEC PGM=IEFBR14",
    `//NEW DD DSN=${dataSet},DISP=(NEW,CATLG),RECFM=FB,LRECL=${length}`,
  );
const reading = {
  "FEEREC.cpy": record(76),
  "FEES.ddl": table("KIND"),
  "READER.cbl": writer()
    .replace("WRITER", "READER")
    .replace("OUTPUT FEES", "INPUT FEES")
    .replace("WRITE FEE-REC", "READ FEES"),
  "DAY.jcl": lines("//DAY JOB (1),'FEES'", "//S1 EXEC PGM=READER", "//FEEOUT DD DSN=B.FEES,DISP=SHR"),
};

test("a job is checked when the one job that agreed with it leaves, or makes another data set", async () => {
  const shop = await newApplication({
    ...reading,
    "FITS.jcl": makerOf("FITS", 80),
    "SHORT.jcl": makerOf("SHORT", 70),
  });
  await shop.release("CONTROL", "TEST");
  expect(errorsOf(await shop.propose("TEST", "RETIRE", "SHORT,*"))).toEqual([]);
  expect(errorsOf(await shop.propose("TEST", "RETIRE", "FITS,*"))).toEqual(["error layout-mismatch DAY"]);
  shop.write("DEVELOPMENT", { "FITS.jcl": makerOf("FITS", 80, "C.FEES") });
  expect(errorsOf(await shop.propose("DEVELOPMENT", "TEST", "FITS,*"))).toEqual([
    "error layout-mismatch DAY",
  ]);
});

test("a step application's job is checked against the jobs of those who search it", async () => {
  const shop = await newApplication(reading);
  const common = await shop.importFiles("COMMON", { "MAKER.jcl": makerOf("MAKER", 80) });
  await shop.call("application.modify", { application: "SHOP", stepApplications: ["COMMON"] });
  await common.release("CONTROL", "TEST");
  await shop.release("CONTROL", "TEST");
  common.write("DEVELOPMENT", { "MAKER.jcl": makerOf("MAKER", 70) });
  for (let validation = 1; validation <= 2; validation++)
    expect(errorsOf(await common.propose("DEVELOPMENT", "TEST", "MAKER,*"))).toEqual([
      "error layout-mismatch DAY",
    ]);
});
