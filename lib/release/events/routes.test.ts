import { expect, test } from "vitest";
import { runDeck } from "@/lib/assembly/commands/run-deck";
import { sessionOf } from "@/lib/assembly/operations/session-of";
import { newApplication, newInstallation } from "@/test/installation";
import { findingsOf, lines, namesOf, program } from "@/test/natural";

const application = "SHOP";
const first = {
  "MAIN.NSP": program("INCLUDE HEAD"),
  "HEAD.NSC": lines("WRITE 'one'"),
  "SIDE.NSP": program("WRITE 'side'"),
};

async function deck({ runtime }, ...commands) {
  const results = [];
  for await (const result of runDeck(
    sessionOf(runtime, { username: "ADMIN", channel: "batch" }),
    commands.join("\n"),
  ))
    results.push(result);
  return results;
}

async function entrance({ call }, status, ...destinations) {
  await call("link.set", { application, status });
  for (const to of destinations)
    await call("path.set", { application, from: status, to, authorizers: ["ADMIN"] });
}

test("an incorporation takes what it is given, with warnings, and can be undone", async () => {
  const shop = await newApplication(first);
  await entrance(shop, "INCORPORATION", "TEST");
  const found = { "old/FOUND.NSP": program("INCLUDE LOST") };
  shop.write("INCORPORATION", found);
  const event = await shop.release("INCORPORATION", "TEST");
  expect(findingsOf(event)).toEqual(["warning missing-subordinate FOUND"]);
  expect([shop.files("TEST"), shop.files("INCORPORATION"), (await shop.versions()).FOUND]).toEqual([
    found,
    found,
    1,
  ]);
  await shop.undo(event.name);
  expect([shop.files("TEST"), await shop.faults()]).toEqual([{}, []]);
});

test("an alignment builds anew just what has older subordinates, or everything under CAT Y", async () => {
  const shop = await newApplication(first);
  shop.write("DEVELOPMENT", { "HEAD.NSC": lines("WRITE 'two'") });
  await shop.release("DEVELOPMENT", "CONTROL", "HEAD,C");
  expect(
    (await shop.call("object.changes", { application, from: "CONTROL", to: "CONTROL", withList: true })).list,
  ).toBe("MAIN,P");
  const aligned = await shop.release("CONTROL", "CONTROL");
  expect(await shop.versions()).toEqual({ HEAD: 2, MAIN: 2, SIDE: 1 });
  expect(findingsOf(await shop.propose("CONTROL", "TEST"))).toEqual([]);
  await shop.undo(aligned.name);
  expect(findingsOf(await shop.propose("CONTROL", "TEST"))).toEqual(["warning stale-subordinate MAIN"]);

  await deck(
    shop,
    "ADD,EVENT,ALIGN,SHOP,CONTROL,CONTROL,GENTYPE,I",
    "SIDE,P",
    ".",
    "AUTHORIZE,EVENT,ALIGN,CAT,Y",
    "SUBMIT,EVENT,ALIGN",
  );
  expect([(await shop.versions()).SIDE, await shop.faults()]).toEqual([2, []]);
  await expect(shop.propose("CONTROL", "TEST", "*,*", { catalog: "never" })).rejects.toBeRefused(
    "option-not-for-route",
    "CAT is for an alignment",
  );
});

test("a neighbour's versions come in with their subordinates, again and again, but not over a change made here", async () => {
  const installation = await newInstallation();
  const theirs = await installation.importFiles("BILLING", first);
  const shop = await installation.importFiles("SHOP", { "OWN.NSP": program("WRITE 'own'") });
  await shop.call("status.add", { status: "FROM_BILLING", type: "neighbour" });
  await entrance(shop, "FROM_BILLING", "CONTROL");
  await expect(shop.propose("FROM_BILLING", "CONTROL")).rejects.toBeRefused("neighbour-unset");
  await shop.call("status.modify", { status: "FROM_BILLING", neighbour: "BILLING" });
  expect(
    namesOf(await shop.release("FROM_BILLING", "CONTROL", "MAIN,P", { expand: "subordinates" })),
  ).toEqual(["HEAD", "MAIN"]);

  const change = (where, text) => (
    where.write("DEVELOPMENT", { "HEAD.NSC": text }),
    where.release("DEVELOPMENT", "CONTROL", "HEAD,C")
  );
  let last;
  for (const text of ["two", "three"]) {
    await change(theirs, text);
    last = await shop.release("FROM_BILLING", "CONTROL", "HEAD,C");
  }
  await shop.undo(last.name);
  expect(await shop.versions()).toEqual({ HEAD: 2, MAIN: 1, OWN: 1 });
  const { items } = await shop.call("object.changes", { application, from: "FROM_BILLING", to: "CONTROL" });
  expect(items.map(({ name, change }) => `${name} ${change}`)).toEqual(["HEAD changed", "SIDE added"]);
  await shop.release("CONTROL", "DEVELOPMENT", "HEAD,C");
  await change(shop, "ours");
  expect(findingsOf(await shop.propose("FROM_BILLING", "CONTROL", "HEAD,C"))).toContain(
    "error regression HEAD",
  );
  expect([await theirs.versions(), await shop.faults()]).toEqual([{ HEAD: 3, MAIN: 1, SIDE: 1 }, []]);
});

test("a deck lists a request's objects, schedules, and refreshes an event whose run stays on record", async () => {
  const shop = await newApplication(first);
  await shop.call("request.add", { request: "R1", subject: "Wrong" });
  const run = (event) => [`AUTHORIZE,EVENT,${event}`, `SUBMIT,EVENT,${event}`];
  await deck(shop, "ADD,EVENT,OUT,SHOP,CONTROL,MAINTENANCE,MREQ,R1,GENTYPE,I", "SIDE,P", ".", ...run("OUT"));
  shop.write("MAINTENANCE", { "SIDE.NSP": program("WRITE 'two'") });
  await deck(shop, "ADD,EVENT,FIX,SHOP,MAINTENANCE,TEST,MREQ,R1,GENTYPE,M", ...run("FIX"));
  shop.write("MAINTENANCE", { "SIDE.NSP": program("WRITE 'three'") });
  const [refreshed] = await deck(shop, "REFRESH,EVENT,FIX");
  expect(await shop.show("FIX")).toMatchObject({
    state: "pending",
    approvals: [],
    request: "R1",
    list: [{ name: "SIDE" }],
  });
  expect(refreshed.notes[0]).toMatch(/^PAC7337.*FIX\.1/);
  await expect(deck(shop, "REFRESH,EVENT,FIX")).rejects.toBeRefused(
    "cannot-refresh",
    "only an event that has ended",
  );
  await deck(shop, ...run("FIX"));
  expect(await shop.faults()).toEqual([]);
  await deck(shop, "UNDO,EVENT,FIX", "UNDO,EVENT,FIX.1");
  expect([shop.files("TEST"), await shop.faults()]).toEqual([{}, []]);

  const results = await deck(
    shop,
    "ADD,EVENT,LATER,SHOP,CONTROL,PRODUCTION,SCHEDULED,99-01-02,AT 03:04:05,ZONE,Asia/Tokyo,GENTYPE,I",
    "*,*",
    ".",
    ...run("LATER"),
  );
  expect(results.at(-1)).toMatchObject({
    state: "submitted",
    notes: ["LATER waits for 2099-01-02 03:04:05 Asia/Tokyo."],
  });
});

test("SCANPATH names what is wrong, previews new defaults, and changes only the paths that can have them", async () => {
  const shop = await newApplication(first);
  await shop.call("user.add", { user: "ANNA", rights: [] });
  await shop.call("path.set", {
    application,
    from: "DEVELOPMENT",
    to: "TEST",
    authorizers: ["ADMIN", "ANNA"],
    approvals: 2,
  });
  const scan = "SCANPATH,APPLICATION,SH*,TOTYPE,T,MOVE";
  const [preview] = await deck(shop, scan);
  expect(preview.state).toBe("3 paths, 1 with problems, 2 would change");
  expect(preview.output.join("\n")).toMatch(
    /CONTROL → TEST.*\n {2}left as it is.*\n.*\n {2}would be: transfer=move\n.*ANNA is an authorizer, but.*\n.*needs 2 approvals, and only 1 user/,
  );
  const stale = await shop.call("path.scan", { toType: "test" });
  expect((await deck(shop, `${scan},CONFIRM,N`))[0].state).toContain("2 updated");
  expect((await shop.call("path.scan", { having: { transfer: "move" } })).map(({ from }) => from)).toEqual([
    "DEVELOPMENT",
    "MAINTENANCE",
  ]);
  await expect(shop.call("path.update", { paths: stale, defaults: { mode: "batch" } })).rejects.toBeRefused(
    "edit-conflict",
  );
  expect(await shop.call("path.scan", { having: { mode: "batch" } })).toEqual([]);
});
