import { expect, test } from "vitest";
import { newInstallation } from "@/test/installation";
import { dataArea, ddm, lines, program, using } from "@/test/natural";

const reading = (...statements) =>
  program(using("LOCAL", "VIEWS"), "READ STAFF-V", ...statements, "END-READ");
const files = {
  "VIEWS.NSL": dataArea("LOCAL", "1 STAFF-V VIEW OF STAFF", "2 NAME"),
  "REPORT.NSP": reading("WRITE NAME"),
  "RAISE.NSP": reading("INCLUDE SAVE"),
  "SAVE.NSC": lines("UPDATE"),
  "FIRE.NSP": reading("DELETE"),
  "OTHER.NSP": program("* STORE STAFF", "WRITE 'STORE STAFF'"),
};

async function newShop() {
  const installation = await newInstallation();
  const ddms = {
    "STAFF.NSD": ddm("STAFF", "NAME"),
    "PAY.NSD": ddm("PAY", "SUM"),
    "PAYOUT.NSD": ddm("PAYOUT", "SUM"),
  };
  await installation.importFiles("DICT", ddms);
  await installation.query("update applications set kind = 'predict'");
  const shop = await installation.importFiles("SHOP", { "OTHER.NSP": files["OTHER.NSP"] });
  await shop.call("application.modify", { application: "SHOP", predictApplication: "DICT" });
  shop.write("DEVELOPMENT", files);
  await shop.release("DEVELOPMENT", "CONTROL");
  const view = (verb, input = {}) => shop.call(`viewSecurity.${verb}`, { application: "SHOP", ...input });
  return { ...shop, view };
}

const refused = ({ findings }) => findings.filter(({ code }) => code === "view-security");
const objectsOf = (event) =>
  refused(event)
    .map(({ object }) => object)
    .sort();

test("a restricted DDM stops the objects that break its rule, at validation and at the start", async () => {
  const shop = await newShop();
  const approved = await shop.propose("CONTROL", "TEST");
  await shop.call("event.authorize", { event: approved.name });
  await shop.view("set", { view: "staff", usage: "ACCESS" });
  const stopped = await shop.submit(approved.name);
  expect(objectsOf(stopped)).toEqual(["FIRE", "RAISE"]);
  expect(await shop.versions("TEST")).toEqual({});
  expect(refused(stopped).find(({ object }) => object === "RAISE")).toMatchObject({
    severity: "error",
    line: 5,
    message: expect.stringContaining(
      "changes STAFF (UPDATE at line 5, through SAVE), which SHOP may only read",
    ),
  });

  // A version is judged with the copycode that it was built with, and a file with the one in its event.
  shop.write("DEVELOPMENT", { "SAVE.NSC": lines("IGNORE"), "HIRE.NSP": program("STORE STAFF") });
  expect(objectsOf(await shop.propose("DEVELOPMENT", "CONTROL"))).toEqual(["FIRE", "HIRE"]);
  await shop.release("DEVELOPMENT", "CONTROL", "SAVE,C");
  expect(objectsOf(await shop.propose("CONTROL", "TEST", "RAISE,P,1"))).toEqual(["RAISE"]);

  await shop.view("set", { view: "STAFF", usage: "disallowed" });
  const event = await shop.propose("CONTROL", "TEST");
  expect([event.state, ...objectsOf(event)]).toEqual(["pending", "FIRE", "RAISE", "REPORT", "VIEWS"]);
  await shop.query("update builds set scanner_version = 0, needs = '{}'");
  expect(objectsOf(await shop.propose("CONTROL", "TEST"))).toEqual(objectsOf(event));
  await shop.view("set", { view: "STAFF", usage: "update" });
  expect(objectsOf(await shop.propose("CONTROL", "TEST"))).toEqual([]);
});

test("a DDM is registered by use or by hand, and then keeps its usage when the default changes", async () => {
  const { view, call, write, propose } = await newShop();
  const shown = async (input?) =>
    (await view("list", input)).views.map((each) => `${each.name} ${each.usage} ${each.registeredVersions}`);
  expect(await shown({ registered: true })).toEqual(["STAFF update 1"]);
  await view("register", { view: "PAYOUT" });
  await view("setDefault", { usage: "disallowed" });
  expect(await shown()).toEqual(["PAY disallowed ", "PAYOUT update 1", "STAFF update 1"]);
  write("DEVELOPMENT", { "SUMS.NSP": program("READ PAY", "END-READ") });
  expect(objectsOf(await propose("DEVELOPMENT", "CONTROL"))).toEqual(["SUMS"]);
  await view("set", { view: "PAY*", usage: "access" });
  expect(await shown({ search: "PAY*" })).toEqual(["PAY access 1", "PAYOUT access 1"]);

  await expect(view("set", { view: "STAF", usage: "access" })).rejects.toBeRefused(
    "no-view",
    "There are: PAY, PAYOUT, STAFF",
  );
  await expect(view("set", { view: "PAY", usage: "read" })).rejects.toBeRefused(
    "bad-input",
    "update, access or disallowed",
  );
  await expect(view("set", { view: "PAY", usage: "update", was: "disallowed" })).rejects.toBeRefused(
    "edit-conflict",
    "was set to access",
  );
  await expect(view("register", { view: "PAY", version: 2 })).rejects.toBeRefused(
    "no-version",
    "no version 2 of PAY",
  );

  await call("application.copy", { application: "SHOP", to: "TWIN" });
  expect(await view("list", { application: "TWIN", search: "PAYOUT" })).toMatchObject({
    default: "disallowed",
    views: [{ usage: "access" }],
  });
  await call("application.purge", { application: "TWIN", confirm: "TWIN" });
});
