import { mkdirSync, mkdtempSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { listFiles } from "./list-files";
import { listFilesAgain } from "./listing-memory";

afterEach(() => vi.useRealTimers());

function makeTree() {
  const root = mkdtempSync(join(tmpdir(), "paceline-listing-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, "a/deep"), { recursive: true });
  for (const path of ["TOP.NSP", "a/ONE.NSP", "a/deep/TWO.NSP"]) writeFileSync(join(root, path), "END\n");
  return (path = "") => join(root, path);
}

const changes = {
  "a new file": (at) => writeFileSync(at("a/deep/NEW.NSP"), ""),
  "a removed file": (at) => rmSync(at("a/deep/TWO.NSP")),
  "a moved file": (at) => renameSync(at("a/ONE.NSP"), at("a/deep/ONE.NSP")),
  "a removed folder": (at) => rmSync(at("a"), { recursive: true }),
  "a link in place of a file": (at) => {
    rmSync(at("a/ONE.NSP"));
    symlinkSync("../TOP.NSP", at("a/ONE.NSP"));
  },
  "another folder of the same name": (at) => {
    mkdirSync(at("other"));
    writeFileSync(at("other/THREE.NSP"), "");
    rmSync(at("a/deep"), { recursive: true });
    renameSync(at("other"), at("a/deep"));
  },
};

test.each(Object.keys(changes))("%s shows in a tree that was listed a moment ago", async (change) => {
  const at = makeTree();
  const before = await listFilesAgain(at());
  changes[change](at);
  expect(await listFilesAgain(at())).toEqual(await listFiles(at()));
  expect(await listFilesAgain(at())).not.toEqual(before);
});

test.each(Object.keys(changes))("%s shows in a tree whose stamps are old enough to trust", async (change) => {
  const at = makeTree();
  // Longer than a tick of the file system's clock.
  await new Promise((resolve) => setTimeout(resolve, 30));
  vi.setSystemTime(Date.now() + 60_000);
  const before = await listFilesAgain(at());
  changes[change](at);
  expect(await listFilesAgain(at())).toEqual(await listFiles(at()));
  expect(await listFilesAgain(at())).not.toEqual(before);
});

test("saving a file by renaming keeps the listing", async () => {
  const at = makeTree();
  const before = await listFilesAgain(at());
  writeFileSync(at("a/ONE.NSP~"), "* saved\n");
  renameSync(at("a/ONE.NSP~"), at("a/ONE.NSP"));
  expect(await listFilesAgain(at())).toBe(before);
});
