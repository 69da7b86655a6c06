import { createHash } from "node:crypto";
import { closeSync, createReadStream, fstatSync, openSync, readSync } from "node:fs";
import * as z from "zod";
import type { OpenZip } from "./unpack-zip";
import { sha256 } from "@/lib/platform/vocabulary/fields";
import { Refusal } from "@/lib/text/refusal";
import { hashOf, LARGEST_FILE } from "@/lib/platform/contents/packed";
import { bundleLimits, MANIFEST, MANIFEST_CHECKSUM } from "./write-bundle";

const envelope = z.object({
  format: z.string(),
  formatVersion: z.int(),
  versions: z.array(z.object({ name: z.string(), source: sha256.nullable(), loadable: sha256.nullable() })),
  files: z.array(z.object({ entry: z.string(), sha256, size: z.int() })),
});

interface Reading<Manifest> {
  /** The file's name as the user knows it. */
  shownAs: string;
  format: string;
  /** What the manifest must be, for each version of the format. A version that was released is never taken out. */
  manifests: Record<number, z.ZodType<Manifest>>;
  /** Where the manifest's SHA-256 is known from elsewhere. */
  manifestHash?: string;
  /** Gets each content once it has been checked. A later one may still be refused. */
  take?(hash: string, bytes: Buffer, manifest: Manifest): Promise<void> | void;
}

export async function hashOfFile(path: string, signal?: AbortSignal): Promise<string> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path, { signal })) hash.update(chunk);
  return hash.digest("hex");
}

/** Reads every entry against the manifest, one at a time, and answers the manifest. */
export async function readBundle<Manifest>(path: string, reading: Reading<Manifest>): Promise<Manifest> {
  const { shownAs } = reading;
  const { withZip } = await import("./unpack-zip");
  const read = async (zip: OpenZip): Promise<Manifest> => {
    const { files, manifest } = await readManifest(zip, reading);
    for (const { entry, sha256, size } of files) {
      if ((zip.files.get(entry)?.uncompressedSize ?? 0) > LARGEST_FILE)
        throw altered(shownAs, `"${entry}" is larger than ${LARGEST_FILE / 2 ** 20} MB`);
      const bytes = await zip.read(entry);
      if (bytes.length !== size || hashOf(bytes) !== sha256)
        throw altered(shownAs, `"${entry}" does not have the SHA-256 that the manifest records`);
      await reading.take?.(sha256, bytes, manifest);
    }
    return manifest;
  };
  return withZip(path, shownAs, read, { limits: bundleLimits, unreadable: () => cutShort(path, shownAs) });
}

export function altered(shownAs: string, cause: string): Refusal {
  return new Refusal(
    "invalid",
    "file-altered",
    `${shownAs} has been altered or damaged: ${cause}. Get a good copy of it.`,
  );
}

async function readManifest<Manifest>(
  zip: OpenZip,
  { shownAs, format, manifests, manifestHash }: Reading<Manifest>,
): Promise<{ files: z.output<typeof envelope>["files"]; manifest: Manifest }> {
  const lacking = [MANIFEST, MANIFEST_CHECKSUM].find((entry) => !zip.files.has(entry));
  if (lacking)
    throw new Refusal("invalid", "wrong-format", `${shownAs} is no ${format}: it has no entry "${lacking}".`);
  const bytes = await zip.read(MANIFEST);
  const recorded = (await zip.read(MANIFEST_CHECKSUM)).toString("latin1", 0, 64);
  if (hashOf(bytes) !== recorded || (manifestHash ?? recorded) !== recorded)
    throw altered(shownAs, `"${MANIFEST}" is not the one that was written`);

  const parse = <Value>(schema: z.ZodType<Value>, value: unknown): Value => {
    const { data, error } = schema.safeParse(value);
    if (!error) return data;
    const [issue] = error.issues;
    throw altered(
      shownAs,
      `"${MANIFEST}" is wrong at ${issue?.path.join(".") || "its start"}: ${issue?.message}`,
    );
  };
  const json = parseJson(bytes);
  const head = parse(envelope.pick({ format: true, formatVersion: true }), json);
  if (head.format !== format)
    throw new Refusal(
      "invalid",
      "wrong-format",
      `${shownAs} is a ${head.format.slice(0, 40)}, where a ${format} is needed.`,
    );
  const schema = manifests[head.formatVersion];
  if (!schema)
    throw new Refusal(
      "invalid",
      "newer-format",
      `${shownAs} has format version ${head.formatVersion}, which this release does not read. Upgrade Paceline.`,
    );

  const { files, versions } = parse(envelope, json);
  const unseen = new Set([...zip.files.keys(), ...zip.skipped.map(({ path }) => path)]);
  for (const entry of [MANIFEST, MANIFEST_CHECKSUM, ...files.map(({ entry }) => entry)])
    if (!unseen.delete(entry) || !zip.files.has(entry)) throw altered(shownAs, `"${entry}" is missing`);
  for (const entry of unseen) throw altered(shownAs, `"${entry}" is not in its manifest`);
  const hashes = new Set<string | null>([null, ...files.map(({ sha256 }) => sha256)]);
  const bare = versions.find(({ source, loadable }) => !hashes.has(source) || !hashes.has(loadable));
  if (bare) throw altered(shownAs, `"${MANIFEST}" lists no file for ${bare.name.slice(0, 80)}`);
  return { files, manifest: parse(schema, json) };
}

function parseJson(bytes: Buffer): unknown {
  try {
    return JSON.parse(bytes.toString());
  } catch {
    return undefined;
  }
}

const LOCAL_HEADER = Buffer.from("PK\x03\x04", "latin1");
const NAME_AT = 30;

/** Its first entry is a manifest. That can be told even of a zip whose directory is lost. */
export function startsLikeBundle(path: string): boolean {
  const start = Buffer.alloc(NAME_AT + MANIFEST.length);
  const descriptor = openSync(path, "r");
  readSync(descriptor, start);
  closeSync(descriptor);
  return start.toString("latin1", NAME_AT) === MANIFEST;
}

/** A zip's directory is at its end, so in one that is cut short the last entry must be looked for. */
function cutShort(path: string, shownAs: string): Refusal {
  const descriptor = openSync(path, "r");
  try {
    const { size } = fstatSync(descriptor);
    const tail = Buffer.allocUnsafe(Math.min(size, LARGEST_FILE + 2 ** 20));
    readSync(descriptor, tail, 0, tail.length, size - tail.length);
    let name = "";
    for (let at = tail.length - NAME_AT; at >= 0 && !name; at--) {
      if ((at = tail.lastIndexOf(LOCAL_HEADER, at)) < 0) break;
      const found = tail.toString("latin1", at + NAME_AT, at + NAME_AT + tail.readUInt16LE(at + 26));
      if (/^(?:manifest\.(?:json|sha256)|files\/[ -~]+\.(?:source|loadable))$/.test(found)) name = found;
    }
    const where = name ? `in or after the entry "${name}"` : "before its first entry";
    return new Refusal(
      "invalid",
      "file-cut-short",
      `${shownAs} is cut short or damaged: it breaks off ${where}. Copy it again, in binary mode.`,
    );
  } finally {
    closeSync(descriptor);
  }
}
