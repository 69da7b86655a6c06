import { chmodSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lockKinds } from "@/lib/platform/runtime/advisory-locks";
import { readFiles, scratchFolder } from "@/test/files";
import { newApplication, newInstallation } from "@/test/installation";
import { failAt } from "@/test/interruptions";

const address = { application: "SHOP", status: "DEVELOPMENT", name: "MENU", type: "P" };
const original = "WRITE 'f\xfcr'\r\nEND\n\x1a";

async function opened() {
  const shop = await newApplication({ "src/MENU.NSP": Buffer.from(original, "latin1") });
  const file = await shop.call("editor.open", address);
  const save = (text, more) => shop.call("editor.save", { ...address, hash: file.hash, text, ...more });
  return { shop, file, save };
}

test("a save keeps the file's form, is audited, and can be promoted", async () => {
  const { shop, file, save } = await opened();
  expect(file).toMatchObject({
    text: "WRITE 'für'\nEND\n",
    codePage: "latin-1",
    lineEnds: "CRLF and LF",
    version: 1,
    edited: false,
  });
  const path = join(shop.folder("DEVELOPMENT"), file.path);
  chmodSync(path, 0o760);
  const { hash } = await save("WRITE 'süß'\nEND\n");
  expect(statSync(path).mode & 0o777).toBe(0o760);
  expect(shop.files("DEVELOPMENT")).toEqual({ "src/MENU.NSP": "WRITE 's\xfc\xdf'\r\nEND\n\x1a" });
  expect(await shop.call("editor.open", address)).toMatchObject({ hash, edited: true });
  const { items } = await shop.call("audit.list", { limit: 1 });
  expect(items[0]).toMatchObject({ action: "file.saved", details: { before: file.hash, after: hash } });
  await shop.release("DEVELOPMENT", "TEST", "MENU,P");
  expect(await shop.versions("TEST")).toEqual({ MENU: 2 });
  expect(await shop.faults()).toEqual([]);
});

test("a save that never commits has been audited before the file changed, and the old text is kept", async () => {
  const { shop, file, save } = await opened();
  await failAt(shop, "file.saved");
  await expect(save("END\n")).rejects.toMatchObject({ cause: { code: "P0001" } });
  const { hash, text } = await shop.call("editor.open", address);
  expect(text).toBe("END\n");
  const [record] = (await shop.call("audit.list", { limit: 1 })).items;
  expect(record).toMatchObject({ action: "file.writing", details: { before: file.hash, after: hash } });
  expect(await shop.query("select from contents where hash in ($1, $2)", [file.hash, hash])).toHaveLength(2);
});

test("a file without a version opens, and a DDM by the name in its text", async () => {
  const { shop } = await opened();
  shop.write("DEVELOPMENT", { "X.NSD": "DB: 001 FILE: 002  - PARTS\n" });
  const ddm = { ...address, name: "PARTS", type: "V" };
  const file = await shop.call("editor.open", ddm);
  expect(file).toMatchObject({ path: "X.NSD", version: null, edited: true });
  const text = file.text.replace("PARTS", "SPARES");
  expect(await shop.call("editor.save", { ...ddm, hash: file.hash, text })).toMatchObject({ name: "SPARES" });
});

test("a file that changed meanwhile is a conflict, and what is then overwritten can be had back", async () => {
  const { shop, save } = await opened();
  shop.write("DEVELOPMENT", { "src/MENU.NSP": "THEIRS\n" });
  await expect(save("MINE\n")).rejects.toMatchObject({ kind: "conflict", field: "hash" });
  expect(shop.files("DEVELOPMENT")).toEqual({ "src/MENU.NSP": "THEIRS\n" });
  const { hash } = await shop.call("editor.open", address);
  await save("MINE\n", { hash });
  expect(atob((await shop.call("content.read", { hash })).base64)).toBe("THEIRS\n");
});

test("of two saves at once one wins, and repeating it is no conflict", async () => {
  const { shop, save } = await opened();
  const results = await Promise.allSettled([save("ONE\n"), save("TWO\n")]);
  expect(results.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  const { text, hash } = await shop.call("editor.open", address);
  expect(await save(text)).toMatchObject({ hash });
});

test.each(["TEST", "PRODUCTION", "CONTROL"])("%s cannot be edited", async (status) => {
  const { shop, save } = await opened();
  await expect(shop.call("editor.open", { ...address, status })).rejects.toMatchObject({ kind: "forbidden" });
  await expect(save("END\n", { status })).rejects.toMatchObject({ kind: "forbidden" });
});

test.each([
  ["src/MENU.NSP", "MENU.NSP"],
  ["src", ""],
])("nothing is saved through a symbolic link at %s", async (path, target) => {
  const { shop, save } = await opened();
  const outside = scratchFolder({ "MENU.NSP": Buffer.from(original, "latin1") });
  shop.remove("DEVELOPMENT", path);
  symlinkSync(join(outside, target), join(shop.folder("DEVELOPMENT"), path));
  await expect(save("END\n")).rejects.toMatchObject({ kind: "not-found" });
  expect(readFiles(outside)).toEqual({ "MENU.NSP": original });
});

test("nothing is saved while an event runs, or keeps its lock after a failure", async () => {
  const { shop, save } = await opened();
  const [{ id }] = await shop.query("select id from applications");
  const runner = await shop.runtime.pool.connect();
  await runner.query("select pg_advisory_lock($1, $2)", [lockKinds.runner, id]);
  await expect(save("END\n")).rejects.toBeRefused("locations-busy", "Nothing can be saved in SHOP");
  await runner.query("select pg_advisory_unlock_all()").finally(() => runner.release());

  const { name } = await shop.propose("DEVELOPMENT", "TEST");
  await shop.query("update events set locked = true, state = 'started' where name = $1", [name]);
  await expect(save("END\n")).rejects.toBeRefused("event-unfinished", `while ${name} is unfinished`);
  expect(shop.files("DEVELOPMENT")).toEqual({ "src/MENU.NSP": original });
});

test("a text that would be read as another code page is refused by its line", async () => {
  const { save } = await opened();
  await expect(save("END\n* Ã©\n")).rejects.toBeRefused(
    "text-would-change",
    /^Line 2 would read differently/,
  );
});

test("a plain ASCII file takes new characters in its link's code page", async () => {
  const shop = await (await newInstallation()).importFiles("SHOP", { "MENU.NSP": "END\n" });
  await shop.call("link.set", { application: "SHOP", status: "DEVELOPMENT", codePage: "windows-1252" });
  const { hash } = await shop.call("editor.open", address);
  await shop.call("editor.save", { ...address, hash, text: "* €\nEND\n" });
  expect(shop.files("DEVELOPMENT")).toEqual({ "MENU.NSP": "* \x80\nEND\n" });
});

test("two files with one name, a binary file and an absent one are each refused with the cause", async () => {
  const { shop } = await opened();
  const workspaces = await shop.call("editor.workspaces", address);
  expect(workspaces.items).toEqual([
    { status: "DEVELOPMENT", present: true },
    { status: "MAINTENANCE", present: false },
  ]);
  shop.write("DEVELOPMENT", { "old/MENU.NSN": "END\n", "BLOB.NSP": Buffer.alloc(99, 1) });
  const open = (more) => shop.call("editor.open", { ...address, ...more });
  await expect(open()).rejects.toBeRefused(
    "file-clash",
    "DEVELOPMENT/old/MENU.NSN and DEVELOPMENT/src/MENU.NSP both claim",
  );
  await expect(open({ name: "BLOB" })).rejects.toBeRefused("not-editable", "BLOB.NSP is not text");
  await expect(open({ status: "MAINTENANCE" })).rejects.toBeRefused("no-source-file", "MAINTENANCE");
});
