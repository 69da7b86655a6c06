import { expect, test } from "vitest";
import { pack } from "@/lib/platform/contents/packed";
import { newApplication } from "@/test/installation";
import { failAt } from "@/test/interruptions";
import { program } from "@/test/sources";

const files = { "MAIN.NSP": program("one"), "OTHER.NSP": program("other") };

async function released() {
  const shop = await newApplication(files);
  await shop.release("CONTROL", "TEST");
  return shop;
}

/** What only the owner of the database can do. */
const pastTheGuards = (shop, statement) =>
  shop.query(`begin; set local session_replication_role = replica; ${statement}; commit`);

test("the database itself refuses to change history", async () => {
  const shop = await released();
  await shop.undo("SHOP-2");
  for (const [statement, message] of [
    ["update contents set size = 0", "stored bytes never change"],
    ["truncate contents cascade", "is not allowed"],
    ["delete from contents", "foreign key"],
    ["update versions set number = 9", "a version never changes"],
    ["delete from versions", "foreign key"],
    ["update audit_records set username = 'X'", "append-only"],
    ["delete from audit_records", "append-only"],
    ["truncate audit_records", "append-only"],
    ["delete from placements", "never removed"],
    ["update placements set closed_at = null where closed_at is not null", "never overwritten"],
    [
      "update placements set status_id = 8, closed_at = now(), closed_by = 1 where status_id = 1",
      "never over",
    ],
    [
      `insert into placements (object_id, status_id, version_id, with_source, with_loadable, opened_at, opened_by)
       select object_id, status_id, version_id, true, false, now(), 1 from placements where closed_at is null`,
      "one_open_placement",
    ],
    ["update events set locked = true", "one_running_event"],
  ]) {
    await expect(shop.query(statement), statement).rejects.toThrow(message);
  }
  expect(await shop.faults()).toEqual([]);
});

test.each([
  ["an altered record", "update audit_records set username = 'BEN' where number = 3", /record 3 .* altered/],
  ["a removed record", "delete from audit_records where number = 3", /lacks records 3 to 3/],
  [
    "two records that changed places",
    "update audit_records set number = -number where number in (2, 3); update audit_records set number = 5 + number where number < 0",
    /record 2 .* altered or moved/,
  ],
  [
    "a trail whose end is cut off",
    "delete from audit_records where number >= (select max(number) from audit_records where action = 'event.completed')",
    /The audit trail lacks the end of SHOP-2/,
  ],
  [
    "a version with other bytes",
    "update versions v set source = (select min(hash) from contents where hash <> v.source)",
    /Version 1 of \w+ is not what the plan of its event holds/,
  ],
  ["an altered plan", "update plan_entries set named = true", /plan of SHOP-1 is not the one/],
  [
    "a placement that no event made",
    "update placements set status_id = 8 where status_id = 7",
    /was placed in PRODUCTION by no event/,
  ],
])("verify finds %s", async (_, statement, fault) => {
  const shop = await released();
  await pastTheGuards(shop, statement);
  expect((await shop.faults())[0]).toMatch(fault);
});

test("damaged contents show in verify, and are neither given out nor released", async () => {
  const shop = await newApplication(files);
  const forged = Buffer.from(pack(Buffer.from(program("two"))).compressed).toString("hex");
  await pastTheGuards(
    shop,
    `update contents set compressed = '\\x${forged}' where size = ${program("one").length}`,
  );
  expect(await shop.faults()).toEqual([expect.stringContaining("is damaged: it is SHOP MAIN version 1")]);
  await expect(shop.call("object.read", { application: "SHOP", name: "MAIN" })).rejects.toBeRefused(
    "content-damaged",
  );
  await expect(shop.release("CONTROL", "TEST")).rejects.toThrow("is damaged");
  expect(shop.files("TEST")).toEqual({});
});

test("verify names each file that is changed, missing or foreign in a test or production location", async () => {
  const shop = await released();
  shop.write("TEST", { "MAIN.NSP": program("patched"), "FILEDIR.SAG": "Natural's own" });
  shop.remove("TEST", "OTHER.NSP");
  shop.write("PRODUCTION", { "x/STRAY.NSP": program("stray") });
  shop.write("DEVELOPMENT", { "MAIN.NSP": program("work in progress") });
  expect(await shop.faults()).toEqual([
    expect.stringMatching(/SHOP in TEST: .*MAIN.NSP, the file of MAIN, is not what Paceline put there/),
    expect.stringMatching(/SHOP in TEST: .*OTHER.NSP, the file of OTHER, is missing/),
    expect.stringMatching(/SHOP in PRODUCTION: .*STRAY.NSP was not put there/),
  ]);
});

test("a change and its audit record commit together, in one chain however many come at once", async () => {
  const shop = await newApplication(files);
  await failAt(shop, "user.added");
  await expect(shop.call("user.add", { user: "LOST" })).rejects.toMatchObject({ cause: { code: "P0001" } });
  const names = ["A", "B", "C", "D", "E", "F"];
  await Promise.all(names.map((status) => shop.call("status.add", { status, type: "test" })));
  expect(await shop.call("user.list", {})).toMatchObject([{ name: "ADMIN" }]);

  await shop.call("event.purge", { event: (await shop.propose("CONTROL", "TEST")).name });
  const [last] = (await shop.call("audit.list", { limit: 1 })).items;
  expect(last).toMatchObject({ action: "event.purged", subject: "SHOP-2", systemUser: "test" });
  expect(await shop.call("system.verify", {})).toMatchObject({
    faults: [],
    checked: { auditRecords: last.number },
    lastAuditHash: last.hash,
  });
});
