import { expect, test } from "vitest";
import { newApplication, newInstallation } from "@/test/installation";
import { dataArea, ddm, lines, program, using } from "@/test/natural";
import { refreshScans } from "@/lib/estate/objects/scan-store";

const application = "SHOP";
const files = {
  "MAIN.NSP": program(
    using("LOCAL", "NAMES"),
    "INCLUDE CALLIT '''PRICE'''",
    "CALLNAT #TAXES",
    "CALLNAT 'GONE'",
    "CALLNAT 'USR1009N'",
    "* CALLNAT 'SPARE'",
  ),
  "NAMES.NSL": dataArea("LOCAL", "1 #TAXES (A8) CONST <'TAX'>"),
  "CALLIT.NSC": lines("CALLNAT &1&"),
  "PRICE.NSN": program(using("LOCAL", "VIEWS"), "READ ITEM", "COST := '1'", "UPDATE", "END-READ"),
  "TAX.NSN": program(using("LOCAL", "VIEWS"), "READ ITEM", "WRITE COST", "END-READ"),
  "VIEWS.NSL": dataArea("LOCAL", "1 ITEM VIEW OF ITEMS", "2 COST"),
  "ITEMS.NSD": ddm("ITEMS", "COST"),
  "SPARE.NSN": program("CALLNAT 'SPARE'"),
  "NIGHT.jcl": lines(
    "//NIGHT JOB",
    "//RUN EXEC NATPROC",
    "//CMSYNIN DD *",
    "LOGON SHOP",
    "MAIN",
    "FIN",
    "/*",
  ),
  "NATPROC.prc": lines(
    "//NATPROC PROC",
    "//NAT EXEC PGM=NATBATCH",
    "//OUT DD DSN=SHOP.REPORT,DISP=(NEW,CATLG)",
  ),
};

test("the questions about an application's latest versions", async () => {
  const { call } = await newApplication(files);
  const usedBy = async (name) =>
    (await call("xref.usedBy", { application, name })).items.map(({ name, line, via }) =>
      [name, line, ...via].join(" "),
    );

  const { references } = await call("xref.uses", { application, name: "MAIN" });
  expect(references.map(({ name, state }) => `${name} ${state}`)).toEqual([
    "NAMES resolved",
    "CALLIT resolved",
    "PRICE resolved",
    "TAX resolved",
    "GONE missing",
    "USR1009N system",
  ]);
  expect(await usedBy("PRICE")).toEqual(["MAIN 4 CALLIT"]);
  expect(await usedBy("TAX")).toEqual(["MAIN 5"]);

  const impact = await call("xref.impact", { application, name: "TAX" });
  expect(impact.items.map(({ depth, route }) => [depth, ...route].join(" "))).toEqual([
    "1 TAX MAIN",
    "2 TAX MAIN NIGHT",
  ]);
  expect(await call("xref.impact", { application, name: "TAX", depth: 1 })).toMatchObject({
    items: [{ name: "MAIN" }],
    truncated: true,
  });
  expect((await call("xref.jobs", { application, name: "PRICE" })).items).toMatchObject([
    { name: "NIGHT", route: ["PRICE", "CALLIT", "MAIN", "NIGHT"] },
  ]);

  const users = async (name, updates) => [
    ...new Set((await call("xref.dataUsers", { application, name, updates })).items.map(({ name }) => name)),
  ];
  expect(await users("ITEMS", true)).toEqual(["PRICE"]);
  expect(await users("ITEMS.COST", true)).toEqual(["PRICE"]);
  expect(await users("ITEMS.COST", false)).toEqual(["PRICE", "TAX", "VIEWS"]);
  expect(await users("SHOP.REPORT", true)).toEqual(["NATPROC", "NIGHT"]);

  expect(await call("xref.health", { application })).toMatchObject({
    objects: 10,
    missing: [{ name: "GONE", users: [{ name: "MAIN", line: 6 }] }],
    unused: [{ name: "SPARE" }],
  });
});

test("who uses an object differs between statuses, and follows a release, its undo and a failure", async () => {
  const shop = await newApplication(files);
  await shop.release("CONTROL", "TEST");
  await shop.release("TEST", "PRODUCTION");
  const users = async (status) =>
    (await shop.call("xref.usedBy", { application, name: "PRICE", status })).items.map(({ name }) => name);

  shop.write("DEVELOPMENT", { "SPARE.NSN": program("CALLNAT 'PRICE'") });
  const { name } = await shop.release("DEVELOPMENT", "TEST", "SPARE,N");
  expect([await users("TEST"), await users("PRODUCTION")]).toEqual([["MAIN", "SPARE"], ["MAIN"]]);
  await shop.undo(name);
  expect(await users("TEST")).toEqual(["MAIN"]);

  shop.write("DEVELOPMENT", { "TAX.NSN": program("CALLNAT 'PRICE'") });
  const stopped = await shop.propose("DEVELOPMENT", "TEST", "TAX,N");
  shop.write("TEST", { "TAX.NSN": "drift" });
  expect((await shop.approveAndSubmit(stopped.name)).failure).toContain("drift");
  expect([await users("TEST"), await users("CONTROL")]).toEqual([["MAIN"], ["MAIN", "SPARE"]]);
});

test("a program's references are whole where its copycode stayed in CONTROL", async () => {
  const shop = await newApplication(files);
  await shop.release("CONTROL", "TEST", "MAIN,P\nPRICE,N");
  const { references } = await shop.call("xref.uses", { application, name: "MAIN", status: "TEST" });
  expect(references.slice(1, 4).map(({ name, state }) => `${name} ${state}`)).toEqual([
    "CALLIT bound",
    "PRICE resolved",
    "TAX missing",
  ]);
});

test("DDMs resolve in the Predict application, and a job's program in the library that it logs on to", async () => {
  const installation = await newInstallation();
  const { "ITEMS.NSD": items, "NIGHT.jcl": job, ...others } = files;
  await installation.importFiles("DICT", { "ITEMS.NSD": items });
  await installation.importFiles("JOBS", { "NIGHT.jcl": job });
  const { call } = await installation.importFiles("SHOP", others);
  await call("application.modify", { application, predictApplication: "DICT" });

  const users = async (owner, name) =>
    new Set(
      (await call("xref.usedBy", { application: owner, name })).items.map(
        (user) => `${user.application} ${user.name}`,
      ),
    );
  expect(await users("DICT", "ITEMS")).toEqual(new Set(["SHOP PRICE", "SHOP TAX", "SHOP VIEWS"]));
  expect(await users("SHOP", "MAIN")).toEqual(new Set(["JOBS NIGHT"]));
  expect((await call("xref.health", { application })).unused.map(({ name }) => name)).toEqual([
    "NATPROC",
    "SPARE",
  ]);
});

test("what an older scanner read is read again", async () => {
  const { call, query, runtime } = await newApplication(files);
  await query(
    `update scans set scanner_version = 0, mentions = '{}', outline = null, scan = '{"references":[],"entryPoints":[],"diagnostics":[]}'`,
  );
  await query("update builds set scanner_version = 0, needs = '{}'");
  expect((await call("xref.usedBy", { application, name: "TAX" })).total).toBe(0);

  expect(await refreshScans(runtime.db)).toBe(10);
  expect(await refreshScans(runtime.db)).toBe(0);
  expect((await call("xref.usedBy", { application, name: "TAX" })).total).toBe(1);
  expect((await call("xref.health", { application })).counts).toMatchObject({ missing: 1, unused: 1 });
});

test("a job that has its program's name is in that name's impact", async () => {
  const job = (name) => lines(`//${name} JOB`, "//RUN EXEC PGM=EXPORT");
  const { call } = await newApplication({
    "EXPORT.cbl": lines("       IDENTIFICATION DIVISION.", "       PROGRAM-ID. EXPORT."),
    "EXPORT.jcl": job("EXPORT"),
    "WEEKLY.jcl": job("WEEKLY"),
  });
  for (const question of ["xref.impact", "xref.jobs"]) {
    const { items } = await call(question, { application, name: "EXPORT" });
    expect(items.map(({ name, type }) => `${name} ${type}`)).toEqual(["EXPORT 3JCL", "WEEKLY 3JCL"]);
  }
});

test("what was built with another subordinate than a status holds is stale there, until it is rebuilt", async () => {
  const shop = await newApplication(files);
  const stale = async (status) => (await shop.call("xref.health", { application, status })).stale;
  await shop.release("CONTROL", "TEST");
  await shop.release("TEST", "PRODUCTION");
  shop.write("DEVELOPMENT", { "CALLIT.NSC": lines("* new", "CALLNAT &1&") });
  await shop.release("DEVELOPMENT", "TEST", "CALLIT,C");
  expect([await stale("TEST"), await stale("PRODUCTION")]).toEqual([
    [{ name: "MAIN", type: "P", version: 1, subordinates: [{ name: "CALLIT", bound: 1, held: 2 }] }],
    [],
  ]);

  const { plan } = await shop.release("DEVELOPMENT", "TEST", "MAIN,P,1");
  expect(plan).toMatchObject([{ name: "MAIN", change: "changed", rebuilt: true }]);
  expect(await stale("TEST")).toEqual([]);
  expect((await shop.propose("TEST", "PRODUCTION", "CALLIT,C\nMAIN,P\nTAX,N")).plan).toMatchObject([
    { change: "changed", rebuilt: false },
    { change: "changed", rebuilt: true },
    { change: "unchanged", rebuilt: false },
  ]);
});
