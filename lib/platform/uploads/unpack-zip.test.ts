import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { zipSync } from "fflate";
import { afterEach, beforeEach, expect, test } from "vitest";
import { unpackZip } from "./unpack-zip";
import { LARGEST_ZIP_FILE_BYTES, MOST_ZIP_ENTRIES } from "./zip-directory";

let scratch;
beforeEach(() => (scratch = mkdtempSync(join(tmpdir(), "paceline-zip-"))));
afterEach(() => rmSync(scratch, { recursive: true }));

const source = Buffer.from("WRITE 'HELLO'\r\nEND\r\n".repeat(20));
const zipOf = (files, options = {}) => Buffer.from(zipSync(files, options));
const field = { flags: 8, method: 10, crc: 16, size: 24 };

/** Overwrites a field in each record of the zip's directory. */
function patched(zip, offset, value, width = 4) {
  for (let at = zip.indexOf("PK\x01\x02"); at >= 0; at = zip.indexOf("PK\x01\x02", at + 1)) {
    zip.writeUIntLE(value, at + offset, width);
  }
  return zip;
}

const renamed = (zip, from, to) => Buffer.from(zip.toString("latin1").replaceAll(from, to), "latin1");

/** Only a zip64 end record can count more than 65,535 entries. */
function zipCounting(entries) {
  const zip = Buffer.alloc(56 + 20 + 22);
  zip.write("PK\x06\x06");
  zip.writeUInt32LE(entries, 32);
  zip.write("PK\x06\x07", 56);
  zip.write("PK\x05\x06", 76);
  return zip;
}

async function unpack(zip) {
  const into = join(scratch, "out");
  writeFileSync(join(scratch, "upload"), zip);
  const { skipped } = await unpackZip(join(scratch, "upload"), into, "orders.zip");
  const files = readdirSync(into, { recursive: true, withFileTypes: true })
    .filter((entry) => !entry.isDirectory())
    .map((entry) => join(entry.parentPath, entry.name))
    .map((path) => [relative(into, path), readFileSync(path)]);
  return { skipped, files: Object.fromEntries(files) };
}

test.each([0, 6])("files packed at level %i come out byte for byte", async (level) => {
  const files = { "a/b/ONE.NSP": source, "EMPTY.NST": Buffer.alloc(0), "Ä.bin": Buffer.from([0, 255, 26]) };
  expect(await unpack(zipOf({ ...files, "unused/": new Uint8Array() }, { level }))).toEqual({
    skipped: [],
    files,
  });
});

test.each([
  ["backslashes", zipOf({ "lib\\ONE.NSP": source }), "lib/ONE.NSP"],
  ["a leading dot", zipOf({ "./lib/ONE.NSP": source }), "lib/ONE.NSP"],
  ["UTF-8 that is not flagged", patched(zipOf({ "ÜB.NSP": source }), field.flags, 0, 2), "ÜB.NSP"],
  ["the DOS code page", renamed(zipOf({ "_B.NSP": source }), "_B.NSP", "\x9aB.NSP"), "ÜB.NSP"],
])("a name written with %s is understood", async (_, zip, path) => {
  expect((await unpack(zip)).files).toEqual({ [path]: source });
});

test("a symbolic link is skipped with a reason", async () => {
  const link = [Buffer.from("ONE.NSP"), { os: 3, attrs: 0o120777 << 16 }];
  expect(await unpack(zipOf({ "ONE.NSP": source, "TWO.NSP": link }))).toEqual({
    files: { "ONE.NSP": source },
    skipped: [{ path: "TWO.NSP", reason: expect.stringContaining("symbolic link") }],
  });
});

const one = () => zipOf({ "ONE.NSP": source });
const many = () => zipOf(Object.fromEntries(Array.from({ length: 65 }, (_, n) => [`P${n}.NSP`, source])));

test.each([
  ["is empty", Buffer.alloc(0), "is not a zip"],
  ["is text", source, "is not a zip"],
  ["is cut short", one().subarray(0, 60), "cut short"],
  ["has a password", patched(one(), field.flags, 1, 2), '"ONE.NSP", which is encrypted'],
  ["has strong encryption", patched(one(), field.flags, 0x41, 2), "is encrypted"],
  ["uses another method", patched(one(), field.method, 14, 2), '"ONE.NSP", which is packed by method 14'],
  ["leads upwards", zipOf({ "A.NSP": source, "../B.NSP": source }), '"../B.NSP", and the path leads out'],
  ["leads upwards by backslash", zipOf({ "a\\..\\..\\B.NSP": source }), "the path leads out"],
  ["has an absolute name", zipOf({ [join(tmpdir(), "B.NSP")]: source }), "the path is absolute"],
  ["has a name twice", zipOf({ "a/B.NSP": source, "a\\B.NSP": source }), '"a/B.NSP" twice'],
  ["has a file as a folder", zipOf({ a: source, "a/B.NSP": source }), '"a" as a file and as a folder'],
  ["has too large a file", patched(one(), field.size, LARGEST_ZIP_FILE_BYTES + 1), "larger than 64 MB"],
  ["is too large in all", patched(many(), field.size, LARGEST_ZIP_FILE_BYTES), "more than 4 GB"],
  ["has too many entries", zipCounting(MOST_ZIP_ENTRIES + 1), "has 200001 entries"],
])("a zip that %s is refused before anything is written", async (_, zip, cause) => {
  const refusal = await unpack(zip).catch((error) => error);
  expect(refusal).toMatchObject({
    name: "Refusal",
    kind: "invalid",
    message: expect.stringContaining(cause),
  });
  expect(refusal.message).toMatch(/^orders\.zip /);
  expect(existsSync(join(scratch, "out"))).toBe(false);
});

test.each([
  ["a wrong checksum", patched(one(), field.crc, 1)],
  ["more bytes than it declares", patched(one(), field.size, 10)],
  ["fewer bytes than it declares", patched(one(), field.size, 10_000)],
  ["garbled data", one().fill(0xff, 40, 50)],
])("an entry with %s is refused by name", async (_, zip) => {
  await expect(unpack(zip)).rejects.toBeRefused("zip-damaged", 'orders.zip is damaged: "ONE.NSP"');
  expect(readdirSync(join(scratch, "out"))).toEqual([]);
});

test("a zip that is not there is refused by the name that the user gave", async () => {
  await expect(unpackZip(join(scratch, "absent"), scratch, "orders.zip")).rejects.toBeRefused(
    "cannot-read",
    "orders.zip cannot be read: there is no such file",
  );
});
