import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "@/test/files";
import { newApplication } from "@/test/installation";
import { ddm } from "@/test/natural";
import { program, reportOf } from "@/test/sources";

const project = {
  "Programs/main.nsp": program("one"),
  "DDMs/CUST.NSD": ddm("CUSTOMERS", "NAME"),
  "Resources/logo.png": "\x00png",
  "jcl/NIGHT.jcl": "//NIGHT JOB\n",
};
const library = {
  "SRC/MAIN.NSP": project["Programs/main.nsp"],
  "SRC/CUST.NSD": project["DDMs/CUST.NSD"],
  "RES/logo.png": project["Resources/logo.png"],
  "jcl/NIGHT.jcl": project["jcl/NIGHT.jcl"],
};

test("a Natural library is origin and destination for versions of any layout, with loadables beside sources", async () => {
  const shop = await newApplication(project);
  for (const status of ["MAINTENANCE", "PRODUCTION"]) {
    await shop.call("link.set", { application: "SHOP", status, layout: "system-file" });
    await shop.release("CONTROL", status);
    expect(shop.files(status)).toEqual(library);
    shop.write(status, { "FILEDIR.SAG": "Natural's own" });
  }
  const changes = () =>
    shop.call("object.changes", { application: "SHOP", from: "MAINTENANCE", to: "CONTROL" });
  expect(await changes()).toMatchObject({ objects: 4, waiting: 0 });

  const stowed = { "SRC/MAIN.NSP": program("two"), "GP/MAIN.NGP": "\x00two" };
  shop.write("MAINTENANCE", stowed);
  expect((await changes()).items).toMatchObject([{ name: "MAIN", edited: true }]);
  const fix = await shop.release("MAINTENANCE", "TEST", "*,*", { alwaysSendSource: true });
  expect(reportOf(fix)).not.toMatch(/after validation/);
  expect(await shop.versions("TEST")).toEqual({ MAIN: 2, CUSTOMERS: 1, "LOGO.PNG": 1, NIGHT: 1 });
  expect(shop.files("TEST")).toEqual({
    ...project,
    "Programs/main.nsp": program("two"),
    "GP/MAIN.NGP": "\x00two",
  });
  expect(await changes()).toMatchObject({ waiting: 0 });

  const live = await shop.release("TEST", "PRODUCTION");
  expect(shop.files("PRODUCTION")).toEqual({ ...library, ...stowed, "FILEDIR.SAG": "Natural's own" });
  await shop.call("link.set", { application: "SHOP", status: "PRODUCTION", layout: "kept" });
  expect(await shop.faults()).toEqual([]);
  await shop.undo(live.name);
  expect(shop.files("PRODUCTION")).toEqual({ ...library, "FILEDIR.SAG": "Natural's own" });

  shop.write("DEVELOPMENT", { "old/CUST.NSD": ddm("CLIENTS", "NAME") });
  await shop.call("link.set", { application: "SHOP", status: "TEST", layout: "system-file" });
  await expect(shop.propose("DEVELOPMENT", "TEST", "*,V")).rejects.toBeRefused(
    "file-clash",
    /would both be SRC\/CUST.NSD/,
  );
});

test("a link's command follows each deploy, move and undo, and its failure shows and can be resumed", async () => {
  const folder = scratchFolder();
  const [log, broken] = [join(folder, "log"), join(folder, "broken")];
  const script = `if [ -e ${broken} ]; then echo no buffer pool >&2; exit 3; fi; { cat "$1"; shift; echo "$@"; } >> ${log}; echo touched`;
  const command = ["sh", "-c", script, "sh", "{list}", "{action}", "{status}"];
  const shop = await newApplication(project, {
    linkCommands: { note: { command }, ftouch: { command: [...command, "lib={library}", "{files}"] } },
  });
  const link = (status, settings) => shop.call("link.set", { application: "SHOP", status, ...settings });
  const calls = () => {
    const lines = existsSync(log) ? readFileSync(log, "utf8").trim().split("\n") : [];
    rmSync(log, { force: true });
    return lines;
  };
  await expect(link("TEST", { command: "constructor" })).rejects.toBeRefused(
    "not-listed-by-operator",
    /has not listed.*note, ftouch/,
  );
  await link("TEST", { command: "ftouch", layout: "system-file", library: "SHOPT" });
  await link("DEVELOPMENT", { command: "note" });

  writeFileSync(broken, "");
  const { name } = await shop.propose("DEVELOPMENT", "TEST", "MAIN,P", { transfer: "move" });
  const failure = expect.stringMatching(/ftouch of TEST failed: it ended with status 3[^]*no buffer pool/);
  expect(await shop.approveAndSubmit(name)).toMatchObject({ state: "started", locked: true, failure });
  rmSync(broken);
  const done = await shop.submit(name);
  expect([done.state, reportOf(done)]).toEqual([
    "completed",
    expect.stringContaining("ran for 1 file.\ntouched"),
  ]);
  expect(calls()).toEqual([
    "written\tMAIN\tP\tSRC/MAIN.NSP",
    "deploy TEST lib=SHOPT MAIN.NSP",
    "removed\tMAIN\tP\tPrograms/main.nsp",
    "move DEVELOPMENT",
  ]);
  shop.write("TEST", { "GP/MAIN.NGP": "cataloged there" });
  expect(await shop.faults()).toEqual([]);
  shop.remove("TEST", "GP");

  await link("TEST", { command: "note" });
  writeFileSync(broken, "");
  await expect(shop.undo(name)).rejects.toThrow(/no buffer pool/);
  expect(await shop.show(name)).toMatchObject({ state: "backed-out", locked: true });
  rmSync(broken);
  expect(await shop.undo(name)).toMatchObject({ state: "backed-out", locked: false });
  expect(calls().filter((line) => line.startsWith("undo"))).toEqual(["undo TEST", "undo DEVELOPMENT"]);
  expect([shop.files("TEST"), shop.files("DEVELOPMENT")]).toEqual([{}, project]);

  writeFileSync(broken, "");
  const release = async (event) => shop.finish((await shop.call("event.release", { event })).name);
  const again = await shop.approveAndSubmit((await shop.propose("CONTROL", "TEST")).name);
  expect(reportOf(await release(again.name))).toMatch(/command has not succeeded, and is given up/);
  await expect(shop.undo(again.name)).rejects.toThrow(/no buffer pool/);
  expect(await release(again.name)).toMatchObject({ state: "backed-out", locked: false, undoneBy: "ADMIN" });
  expect(await shop.faults()).toEqual([]);
});
