import { expect, test } from "vitest";
import { parseLimits } from "@/lib/text/formats/profile";
import { newToken, openApi } from "@/test/api";
import { newApplication } from "@/test/installation";
import { program } from "@/test/natural";
import { runPaceline } from "@/test/process";
import { openSite } from "@/test/site";

const application = "SHOP";
const files = { "CART.NSP": program("WRITE 'cart'") };
const route = { application, from: "CONTROL", to: "PRODUCTION" };

test("limits are read as people type them", () => {
  expect(parseLimits("pay_roll=N;\r\nord* = m, *=Read")).toEqual([
    { name: "PAY_ROLL", level: "none" },
    { name: "ORD*", level: "modify" },
    { name: "*", level: "read" },
  ]);
  expect(() => parseLimits("ORD*=write")).toBeRefused("bad-limit", '"ORD*=write" is no limit');
});

test("a profile sets what a user may do with each kind, within limits, and a group only adds", async () => {
  const shop = await newApplication(files);
  const { call, as } = shop;
  await shop.importFiles("BANK", files);
  await call("profile.setDefault", {
    kinds: { paths: "modify" },
    limits: { applications: "SHOP=modify, *=read" },
  });
  await call("user.add", { user: "ANNA" });
  const anna = as("ANNA");
  await anna("path.set", { ...route, approvals: 2 });
  await expect(anna("path.set", { ...route, application: "BANK" })).rejects.toBeRefused(
    "read-only",
    "may only read the application BANK",
  );
  await expect(
    anna("path.copy", { ...route, newApplication: "BANK", newFrom: "TEST", newTo: "CONTROL" }),
  ).rejects.toBeRefused("read-only");
  await expect(anna("status.add", { status: "QA", type: "test" })).rejects.toBeRefused(
    "right-missing",
    "administer right",
  );

  await call("user.modify", { user: "ANNA", profile: { kinds: { versions: "none", links: "none" } } });
  expect((await anna("object.list", { application })).total).toBe(0);
  expect((await anna("application.show", { application })).statuses.filter(({ link }) => link)).toEqual([]);
  await expect(anna("search.scan", { application, text: "cart" })).rejects.toBeRefused(
    "beyond-profile",
    "does not let them read objects",
  );
  await call("group.set", {
    group: "DEV",
    members: ["ANNA"],
    profile: { kinds: { versions: "read", paths: "none" } },
  });
  expect((await anna("object.list", { application })).total).toBe(1);
  expect((await anna("user.me", {})).may).toMatchObject({ paths: "modify", links: "none" });

  await call("user.copy", { user: "ANNA", to: "BEN" });
  const { stdout } = await runPaceline(shop.env, ["user", "show", "ben"]);
  expect(stdout).toMatch(/DEV[^]*SHOP=modify, \*=read/);
  await call("user.purge", { user: "BEN" });
  await expect(call("user.purge", { user: "ANNA" })).rejects.toBeRefused("user-has-history");
});

test("deactivating ends sign-ins and tokens at once, keeps history, and spares the last administrator", async () => {
  const shop = await newApplication(files);
  const { call, as } = shop;
  const [{ gateway, join }, { send }] = [await openSite(shop), await openApi(shop)];
  const cookie = await join("ANNA", ["administer", "authorize"]);
  const token = await newToken(shop, ["write"], "ANNA");
  await call("path.set", { ...route, authorizers: ["ANNA"] });
  const { name: event } = await shop.propose("CONTROL", "PRODUCTION");
  await as("ANNA")("event.authorize", { event });

  const last = "the last administrator";
  await expect(call("user.deactivate", { user: "ANNA" })).rejects.toBeRefused("last-administrator", last);
  await expect(call("user.modify", { user: "ANNA", rights: [] })).rejects.toBeRefused(
    "last-administrator",
    last,
  );
  await join("BEN");
  await call("group.set", { group: "ROOT", members: ["BEN"], rights: ["administer"] });
  await call("user.deactivate", { user: "ANNA" });
  await expect(call("group.set", { group: "ROOT", members: [] })).rejects.toBeRefused(
    "last-administrator",
    last,
  );
  await expect(call("group.purge", { group: "ROOT" })).rejects.toBeRefused("last-administrator", last);

  expect(await gateway.read(cookie, "user.me", {})).toMatchObject({ kind: "unauthenticated" });
  expect((await send(token, "user/me")).status).toBe(401);
  await expect(as("ANNA")("user.me", {})).rejects.toBeRefused("user-deactivated", "ANNA");
  expect(await shop.show(event)).toMatchObject({
    state: "validated",
    approvals: [{ user: "ANNA", counts: false }],
  });
  await call("user.reactivate", { user: "ANNA" });
  expect(await shop.show(event)).toMatchObject({ state: "authorized" });
  expect((await send(token, "user/me")).status).toBe(401);
});

test("separate authority holds against a token, a batch ID and a change to the path after approval", async () => {
  const shop = await newApplication(files);
  const { call, as } = shop;
  const { post } = await openApi(shop);
  const authorizers = ["ANNA", "ANNAB", "BEN", "BENB"];
  for (const user of authorizers) await call("user.add", { user, rights: ["authorize", "submit"] });
  await call("user.modify", { user: "ANNA", batchId: "annab" });
  await call("user.modify", { user: "BEN", batchId: "benb" });
  const approve = (user, event) => as(user)("event.authorize", { event });

  await call("path.set", { ...route, authorizers, separateAuthority: false });
  await as("ANNA")("event.add", { ...route, event: "E1", list: "*,*", validate: true });
  expect(await approve("ANNA", "E1")).toMatchObject({ state: "authorized" });
  await call("path.set", { ...route, separateAuthority: true, approvals: 2 });
  await expect(as("ANNA")("event.submit", { event: "E1" })).rejects.toBeRefused("wrong-event-state", "E1");
  expect(await shop.show("E1")).toMatchObject({ state: "validated", approvals: [{ counts: false }] });

  const byToken = await post(await newToken(shop, ["authorize"], "ANNA"), "event/authorize", { event: "E1" });
  expect(byToken).toMatchObject({
    status: 403,
    body: { detail: expect.stringContaining("they created it") },
  });
  await expect(approve("ANNAB", "E1")).rejects.toBeRefused("separate-authority", "going by the batch ID");
  await approve("BEN", "E1");
  expect(await approve("BENB", "E1")).toMatchObject({ state: "validated" });
});
