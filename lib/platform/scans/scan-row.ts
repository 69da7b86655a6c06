import type { ObjectContents } from "@/lib/estate/objects/object-contents";
import { type PackedBatch, unpackBatch } from "@/lib/platform/contents/packed";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { decodeText } from "@/lib/text/formats/code-pages";
import { mentionedNames } from "@/lib/text/languages/mentions";
import { Scanner } from "@/lib/text/languages/scanner";
import { outlineOf } from "./outline";

/** The same bytes read differently as another type, or in another code page. */
export type Scannable = Pick<ObjectContents, "type" | "source" | "codePage">;

export function scanKey({ source, type, codePage }: Scannable): string {
  return `${source} ${type} ${codePage}`;
}

/** A scan as it is stored, in strings that pass cheaply from a thread to Postgres. */
export interface ScanRow extends Scannable {
  scan: string;
  /** Empty where the source is not plain. */
  outline: string;
  /** These two are lists with a line each. */
  mentions: string;
  entryPoints: string;
}

/** Postgres stores neither a NUL nor half a surrogate pair, and indexes no endless name. */
function asLines(names: readonly string[]): string {
  return names.filter((name) => name.length <= 255 && !/[\p{Cc}\p{Surrogate}]/u.test(name)).join("\n");
}

/** One for each thread. */
const scanner = new Scanner();

export function scanRow({ source, type, codePage }: Scannable, bytes: Uint8Array): ScanRow {
  // The scanner needs only the start of a binary file to say that it is one.
  const text =
    codePage === "binary" ? decodeText(bytes.subarray(0, 4096), "latin-1") : decodeText(bytes, codePage);
  const scan = scanner.scan(text, objectType(type));
  const entryPoints = asLines(scan.entryPoints.map(({ name }) => name));
  const outline = JSON.stringify(outlineOf(scan, objectType(type))) ?? "";
  return {
    source,
    type,
    codePage,
    scan: JSON.stringify(scan),
    outline,
    mentions: asLines(mentionedNames(scan)),
    entryPoints,
  };
}

/** `readAs` has, for each content, the ways in which it is to be read. */
export function scanContents({
  contents,
  readAs,
}: {
  contents: PackedBatch;
  readAs: Scannable[][];
}): ScanRow[] {
  return unpackBatch(contents).flatMap((bytes, at) =>
    (readAs[at] ?? []).map((scannable) => scanRow(scannable, bytes)),
  );
}
