import { fromBatch, unpack } from "@/lib/platform/contents/packed";
import { loadContents } from "@/lib/platform/contents/store";
import { type CodePage, decodeText } from "@/lib/text/formats/code-pages";
import { rewriteText } from "@/lib/text/compare/rewrite-text";
import type { FileNumbers } from "@/lib/text/formats/translation-entries";
import type { Database } from "@/lib/platform/runtime/database";

const TITLE = /^((?:\d{4})? *DB: *)(\d+)( +FILE: *)(\d+)/im;

/** Undefined where the source has no title line. */
export function numbersOf(bytes: Uint8Array, codePage: CodePage | "binary"): FileNumbers | undefined {
  const title = codePage === "binary" ? null : TITLE.exec(decodeText(bytes, codePage));
  return title ? { dbid: Number(title[2]), fnr: Number(title[4]) } : undefined;
}

export function sameNumbers(a: FileNumbers, b: FileNumbers): boolean {
  return a.dbid === b.dbid && a.fnr === b.fnr;
}

/** The DDM with other numbers in its title, and every other byte as it was. Natural writes both 3 wide, or both 5. */
export function withNumbers(bytes: Uint8Array, codePage: CodePage, { dbid, fnr }: FileNumbers): Buffer {
  const text = decodeText(bytes, codePage).replace(TITLE, (_, start, oldDbid, between, oldFnr) => {
    const write = (number: number, old: string): string =>
      String(number).padStart(Math.max(dbid, fnr) > 999 ? 5 : old.length, "0");
    return start + write(dbid, oldDbid) + between + write(fnr, oldFnr);
  });
  return rewriteText(bytes, codePage, text).bytes;
}

/** DDMs are small and few beside the other objects, so those of one event fit into memory. */
export async function loadDdms(db: Database, hashes: readonly string[]): Promise<(hash: string) => Buffer> {
  const bytes = new Map<string, Buffer>();
  for await (const batch of loadContents(db, [...new Set(hashes)]))
    for (const content of fromBatch(batch)) bytes.set(content.hash, unpack(content));
  return (hash) => bytes.get(hash) as Buffer;
}
