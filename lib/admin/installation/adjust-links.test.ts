import { existsSync, renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runDeck } from "@/lib/assembly/commands/run-deck";
import { callerOf } from "@/lib/assembly/operations/caller";
import { sessionOf } from "@/lib/assembly/operations/session-of";
import { readFiles, scratchFolder, writeFiles } from "@/test/files";
import { newApplication } from "@/test/installation";
import { program } from "@/test/sources";
import { movedLocation } from "./moved-location";

test("PACADJST previews, re-points all links or none, and follows the data folder", async () => {
  const shop = await newApplication({ "MAIN.NSP": program("one") });
  const { call, runtime, query } = shop;
  const deck = async (text) => {
    const session = sessionOf(runtime, { username: "ADMIN", channel: "batch", systemUser: "test" });
    const said = [];
    for await (const { state, output } of runDeck(session, text)) said.push(state, ...output);
    return said.join("\n");
  };
  const link = { application: "SHOP", status: "TEST" };
  await shop.release("CONTROL", "TEST");
  await call("link.set", { ...link, dbid: 12, fnr: 41 });

  await query(
    "update links set location = jsonb_set(location, '{path}', to_jsonb(replace(location ->> 'path', $1, '/gone')))",
    [runtime.config.home],
  );
  expect(await deck("PACADJST")).toContain("4 links adjusted");
  expect(await deck("PACADJST")).toBe("0 links adjusted");
  expect(await shop.faults()).toEqual([]);

  const location = { from: shop.folder(""), to: join(scratchFolder(), "New place") };
  await expect(call("link.adjust", { location })).rejects.toBeRefused(
    "adjustment-refused",
    "there is no such folder",
  );
  expect(existsSync(location.to)).toBe(false);
  renameSync(location.from, location.to);
  const browser = callerOf(runtime, { username: "ADMIN", channel: "page" });
  expect((await browser("link.adjustPreview", { location })).changes[0].refusal).toMatch(
    "the operator has listed",
  );
  expect(
    (await call("link.adjustPreview", { location: { ...location, from: location.from.slice(0, -1) } }))
      .changes,
  ).toEqual([]);

  renameSync(join(location.to, "PRODUCTION"), join(location.to, "ASIDE"));
  await expect(call("link.adjust", { location })).rejects.toBeRefused(
    "adjustment-refused",
    "Nothing was adjusted, because of SHOP in PRODUCTION",
  );
  renameSync(join(location.to, "ASIDE"), join(location.to, "PRODUCTION"));
  writeFiles(join(location.to, "PRODUCTION"), { "STRAY.NSP": "x" });
  const command = `PACADJST,LOCATION,'${location.from}','${location.to}',DBID,12,14`;
  expect(await deck(command)).toMatch(
    /^4 links would change[^]*New place\/TEST \(14\/41\)[^]*drift there: 1 file/,
  );
  expect(await call("link.show", link)).toMatchObject({ location: { path: shop.folder("TEST") }, dbid: 12 });
  await expect(call("link.adjust", { location, fingerprint: "0".repeat(64) })).rejects.toBeRefused(
    "changed-meanwhile",
    "since the preview",
  );

  await deck(`${command},CONFIRM,N`);
  expect(await call("link.show", link)).toMatchObject({ dbid: 14, fnr: 41 });
  writeFiles(join(location.to, "DEVELOPMENT"), { "MAIN.NSP": program("two") });
  await shop.release("DEVELOPMENT", "TEST");
  expect(readFiles(join(location.to, "TEST"))).toEqual({ "MAIN.NSP": program("two") });
});

test("repositories, hosts and data sets move by whole parts of their names", () => {
  const config = { home: "/home" };
  const git = {
    kind: "git",
    path: "https://old/team/shop.git",
    branch: "main",
    folder: "",
    mirror: "/home/git/a.git",
  };
  expect(movedLocation(git, { from: "https://old/", to: "https://new" }, config).repository).toBe(
    "https://new/team/shop.git",
  );
  expect(movedLocation(git, undefined, config)).toBeUndefined();
  expect(movedLocation(git, undefined, { home: "/other" }).repository).toBe(git.path);
  const dataSets = [{ name: "PROD.COBOL" }, { name: "PRODUCT.JCL" }];
  const zos = { kind: "zos", host: "A", home: "/home", dataSets };
  expect(movedLocation(zos, { from: "prod", to: "live" }, config).dataSets).toEqual([
    { name: "LIVE.COBOL" },
    dataSets[1],
  ]);
  expect(movedLocation(zos, { from: "A:", to: "B:" }, config)).toMatchObject({ host: "B", dataSets });
});
