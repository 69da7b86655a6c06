import { expect, test } from "vitest";
import { describeCoverage } from "@/lib/text/formats/check-summary";
import { lastOfDeck } from "@/test/decks";
import { newApplication } from "@/test/installation";

const FILE = "N01APMSL.ERR";
const first = "SHOP\n0001\n0002\n0001E One\n0002E Two\n#Long\n";
const edited = "SHOP\n0001\n0007\n0001E First\n0002E Second\n#Longer\n0007E Seventh\n";

async function newShop(ends = (text) => text) {
  const shop = await newApplication({ "CART.NSP": "END\n", [FILE]: ends(first) });
  await shop.release("CONTROL", "TEST");
  await shop.release("TEST", "PRODUCTION");
  shop.write("DEVELOPMENT", { [FILE]: ends(edited) });
  return shop;
}

test("messages go from development one by one, and the others stay there as edits", async () => {
  const shop = await newShop();
  const { name } = await shop.propose("DEVELOPMENT", "TEST", "2,E");
  expect((await shop.call("event.originChanges", { event: name })).items).toEqual([]);
  expect(await shop.approveAndSubmit(name)).toMatchObject({
    state: "completed",
    plan: [{ name: "N01APMSL", version: 2, reason: "listed for message 0002" }],
  });
  expect(shop.files("TEST")[FILE]).toBe("SHOP\n0001\n0002\n0001E One\n0002E Second\n#Longer\n");
  expect(shop.files("DEVELOPMENT")[FILE]).toBe(edited);
  await shop.release("DEVELOPMENT", "TEST", "0002,E");
  expect((await shop.versions("TEST")).N01APMSL).toBe(2);

  await lastOfDeck(
    shop,
    "ADD,EVENT,M7,SHOP,DEVELOPMENT,TEST,GENTYPE,I\n0007,E\n.\nAUTH,EVENT,M7\nSUBMIT,EVENT,M7",
  );
  expect(shop.files("TEST")[FILE]).toBe(edited.replace("First", "One"));
  await shop.release("DEVELOPMENT", "TEST", "N01APMSL,E\n0002,E");
  expect(shop.files("TEST")[FILE]).toBe(edited);
  expect((await shop.call("system.verify", {})).faults).toEqual([]);
});

test("an undone message does not come back with the next, and line ends are kept", async () => {
  const crlf = (text) => text.replaceAll("\n", "\r\n");
  const shop = await newShop(crlf);
  await shop.undo((await shop.release("DEVELOPMENT", "TEST", "0002,E")).name);
  expect(shop.files("TEST")[FILE]).toBe(crlf(first));
  await shop.release("DEVELOPMENT", "TEST", "0001,E");
  expect(shop.files("TEST")[FILE]).toBe(crlf(first.replace("One", "First")));
});

test("a version goes on by its messages only if the list names all that it changes", async () => {
  const shop = await newShop();
  await shop.release("DEVELOPMENT", "TEST", "0001,E\n0007,E");
  await expect(shop.propose("TEST", "PRODUCTION", "0001,E")).rejects.toBeRefused(
    "messages-not-whole",
    "also change message 0007 in PRODUCTION",
  );
  await shop.release("TEST", "PRODUCTION", "0001,E\n0007,E");
  expect(shop.files("PRODUCTION")[FILE]).toBe(
    "SHOP\n0001\n0007\n0001E First\n0002E Two\n#Long\n0007E Seventh\n",
  );

  await expect(shop.propose("DEVELOPMENT", "TEST", "0009,E")).rejects.toBeRefused(
    "nothing-matches",
    "0009,E",
  );
  await expect(shop.propose("DEVELOPMENT", "TEST", "0002,E", { transfer: "move" })).rejects.toBeRefused(
    "messages-not-whole",
    "cannot leave DEVELOPMENT alone",
  );
  await shop.call("path.set", { application: "SHOP", from: "TEST", to: "RETIRE", authorizers: ["ADMIN"] });
  await expect(shop.propose("TEST", "RETIRE", "0002,E")).rejects.toBeRefused(
    "messages-not-whole",
    "cannot leave TEST",
  );
});

test("a promotion of single messages says which other messages would go along, also further on", async () => {
  const shop = await newShop();
  const { application, call } = shop;
  await call("status.add", { status: "SITE", type: "production" });
  await call("link.set", { application, status: "SITE" });
  await call("path.set", { application, from: "PRODUCTION", to: "SITE", authorizers: ["ADMIN"] });
  await shop.release("PRODUCTION", "SITE");
  const promote = async ({ name }, to) => shop.show((await call("event.promote", { event: name, to })).name);
  const theirs = await shop.release("DEVELOPMENT", "TEST", "0002,E");
  const mine = await shop.release("DEVELOPMENT", "TEST", "0001,E");
  expect(describeCoverage(mine.checked)).toBe("There is no source to check for calls, fields or records.");

  const promotion = await promote(mine, "PRODUCTION");
  await expect(call("event.authorize", { event: promotion.name })).rejects.toBeRefused(
    "open-errors",
    `other-messages: ${mine.name} carried single messages`,
    "also change message 0002 in PRODUCTION",
  );
  const before = await promote(theirs, "PRODUCTION");
  expect(before.findings).toEqual([]);
  await shop.approveAndSubmit(before.name);
  await call("event.validate", { event: promotion.name });
  expect((await shop.approveAndSubmit(promotion.name)).state).toBe("completed");

  expect((await promote(promotion, "SITE")).findings).toMatchObject([
    { code: "other-messages", waivable: true, message: expect.stringContaining("0002 in SITE") },
  ]);
});

test("each language that has the message gives it, and a later edit is noticed", async () => {
  const shop = await newShop();
  shop.write("DEVELOPMENT", { "N02APMSL.ERR": "SHOP\n0001\n0002\n0001E Eins\n0002E Zwei\n" });
  const { name } = await shop.propose("DEVELOPMENT", "TEST", "0002,E");
  shop.write("DEVELOPMENT", { [FILE]: edited.replace("Second", "Later") });
  expect((await shop.call("event.originChanges", { event: name })).items).toMatchObject([
    { path: FILE, how: "edited" },
  ]);
  await shop.call("event.validate", { event: name });
  await shop.approveAndSubmit(name);
  expect(shop.files("TEST")).toMatchObject({
    [FILE]: "SHOP\n0001\n0002\n0001E One\n0002E Later\n#Longer\n",
    "N02APMSL.ERR": "SHOP\n0001\n0002\n0002E Zwei\n",
  });
});

test("a select clause asks no size, date or user of messages, and no library of DDMs", async () => {
  const shop = await newApplication({
    "CART.NSP": "END\n",
    [FILE]: first,
    "EMP.NSD": "DB: 012 FILE: 041  - EMP\n",
  });
  const names = async (select) =>
    (await shop.call("object.list", { application: "SHOP", status: "CONTROL", select })).items.map(
      ({ name }) => name,
    );
  for (const idle of ["FMSIZE 9999", "TODATE 2001-01-01", "USERID NOBODY"])
    expect(await names(`* ${idle}`)).toEqual(["N01APMSL"]);
  expect(await names("* OBJTYPE D LIBRARY SYSTEM DBID 9 FNR 9")).toEqual(["EMP"]);
  expect(await names("* OBJTYPE D EXCEPT (E* LIBRARY OTHER)")).toEqual([]);
  await expect(names("* LIBRARY SYSTEM")).rejects.toBeRefused("no-library");
});

test("no message takes another's change back, whether that came later or from elsewhere", async () => {
  const shop = await newShop();
  const { name } = await shop.propose("DEVELOPMENT", "TEST", "0002,E");
  await shop.call("event.authorize", { event: name });
  await shop.release("DEVELOPMENT", "TEST", "0001,E");
  expect((await shop.submit(name)).findings).toMatchObject([{ code: "regression", severity: "error" }]);
  expect(shop.files("TEST")[FILE]).toBe(first.replace("One", "First"));

  await shop.call("link.set", { application: "SHOP", status: "MAINTENANCE" });
  await shop.call("path.set", {
    application: "SHOP",
    from: "PRODUCTION",
    to: "MAINTENANCE",
    authorizers: ["ADMIN"],
  });
  await shop.release("PRODUCTION", "MAINTENANCE", "0001,E");
  shop.write("MAINTENANCE", { [FILE]: first.replace("Two", "Mended").replace("One", "Not yet") });
  await shop.call("path.set", {
    application: "SHOP",
    from: "MAINTENANCE",
    to: "PRODUCTION",
    authorizers: ["ADMIN"],
  });
  await shop.release("MAINTENANCE", "PRODUCTION", "0002,E", { transfer: "copy" });
  expect(shop.files("PRODUCTION")[FILE]).toBe(first.replace("Two", "Mended"));
  await shop.call("path.set", {
    application: "SHOP",
    from: "DEVELOPMENT",
    to: "PRODUCTION",
    authorizers: ["ADMIN"],
  });
  await expect(shop.propose("DEVELOPMENT", "PRODUCTION", "0007,E")).rejects.toBeRefused(
    "messages-not-whole",
    "0002",
  );
});
