import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { evidencePage } from "@/lib/admin/evidence/evidence-page";
import { newApplication, newInstallation } from "@/test/installation";
import { program } from "@/test/natural";
import { auditCsv } from "./audit-csv";
import { auditedTransaction } from "./audited-transaction";

const record = ({ runtime }, username, entries) =>
  auditedTransaction(runtime.db, { username, channel: "web" }, async (_tx, audit) => entries.forEach(audit));

test("the trail is searched and exported whole, and its head shows a cut or a rewrite", async () => {
  const site = await newInstallation();
  const { call, query } = site;
  await record(site, "ANNA", [
    {
      action: "event.approved",
      subject: "ÄNDERUNG_1",
      application: "SHOP",
      details: { comment: 'He said "100%"' },
    },
    { action: "event-group.added", subject: "=1+1" },
  ]);
  await record(
    site,
    "BEN",
    Array.from({ length: 5001 }, (_, at) => ({ action: "event.step", subject: `E${at}` })),
  );
  const total = async (filter) => (await call("audit.list", { ...filter, limit: 0 })).total;
  for (const [filter, found] of [
    [{ search: "APPROVED anna" }, 1],
    [{ search: "_" }, 1],
    [{ user: "anna" }, 2],
    [{ action: "event" }, 5002],
    [{ action: "event", countUpTo: 7 }, 7],
    [{ details: '"100%"' }, 1],
    [{ from: "2020-01-01", application: "SHOP" }, 1],
    [{ until: "2020-01-01" }, 0],
  ])
    expect(await total(filter), JSON.stringify(filter)).toBe(found);
  const lines = (await text(await auditCsv(call, {}))).trimEnd().split("\r\n");
  expect(lines.map((line) => line.split(",")[0]).slice(1)).toEqual(
    Array.from({ length: 5003 }, (_, at) => `${5003 - at}`),
  );
  expect(lines.at(-2)).toContain(",'=1+1,");

  await query("alter table audit_records disable trigger user; delete from audit_records where number > 3");
  const { head } = await call("audit.head", {});
  const faults = async (head) =>
    (await call("system.verify", { head })).faults.map(({ message }) => message).join();
  await record(site, "BEN", [{ action: "later", subject: "X" }]);
  for (const kept of [head, `Head: ${head.toUpperCase()}\r\n`, head.split(":")[1]])
    expect(await faults(kept)).toBe("");
  await expect(faults("3:abc")).rejects.toBeRefused("bad-input", "NUMBER:HASH");
  await query("delete from audit_records where number > 2");
  expect([await faults(undefined), await faults(head)]).toEqual(["", expect.stringContaining("cut off")]);
  await record(site, "BEN", [{ action: "forged", subject: "X" }]);
  expect([await faults(undefined), await faults(head)]).toEqual([
    "",
    expect.stringContaining("written anew"),
  ]);
  await query(
    "insert into audit_records select 0, at, username, null, channel, action, null, subject, details, hash from audit_records limit 1",
  );
  expect(await faults(undefined)).toContain("record 0");
});

test("a release's evidence follows it through its names, keeps users' text as text, and shows tampering", async () => {
  const shop = await newApplication({ "MAIN.NSP": program("WRITE 'one'") });
  const { call } = shop;
  await shop.release("CONTROL", "TEST");
  await call("user.add", { user: "ANNA", rights: ["authorize"] });
  await call("path.set", { application: "SHOP", from: "DEVELOPMENT", to: "TEST", authorizers: ["ANNA"] });
  shop.write("DEVELOPMENT", { "MAIN.NSP": program("WRITE '<script>two'") });
  shop.write("TEST", { "MAIN.NSP": "drifted" });
  await call("event.rename", { event: (await shop.propose("DEVELOPMENT", "TEST")).name, to: "FIX" });
  await shop.as("ANNA")("event.waive", {
    event: "FIX",
    code: "drift",
    object: "MAIN",
    reason: "<script>known",
  });
  await shop.as("ANNA")("event.authorize", { event: "FIX", comment: "<script>fine" });
  await shop.submit("FIX");

  const evidence = await call("event.evidence", { event: "FIX" });
  expect(evidence).toMatchObject({
    faults: [],
    editors: ["ADMIN"],
    submittedBy: "ADMIN",
    approvals: [{ user: "ANNA", planHash: evidence.planHash }],
    findings: [{ code: "drift", waiver: { user: "ANNA" } }],
    changes: [
      {
        name: "MAIN",
        replaces: 1,
        origin: "FIX (ADMIN)",
        version: 2,
        diff: expect.stringContaining("-WRITE 'one'\n+WRITE '<script>two'\n"),
      },
    ],
  });
  expect(evidence.trail.map(({ action }) => action).join()).toMatch(
    /^added,validated,renamed,.*waived,.*approved,submitted,.*completed/,
  );
  const page = evidencePage(evidence);
  expect(page).not.toContain("<script");
  for (const said of ["two", "known", "fine"]) expect(page).toContain(`&#60;script&#62;${said}`);

  await shop.query(`alter table audit_records disable trigger user; update audit_records set username = 'BEN' where action = 'event.approved';
    update plan_entries set source_path = 'X'`);
  expect((await call("event.evidence", { event: "FIX" })).faults.join()).toMatch(
    /altered.*no longer has its hash.*approval by ANNA/,
  );
});
