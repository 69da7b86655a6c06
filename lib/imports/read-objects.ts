import { join } from "node:path";
import { storeContents } from "@/lib/contents/store";
import type { CodePage } from "@/lib/formats/code-pages";
import type { FileClaim, SkippedFile } from "@/lib/formats/object-files";
import type { PlannedApplication } from "@/lib/formats/source-layout";
import { FolderLocation } from "@/lib/locations/folder/folder-location";
import { assembleObjects, type Clash, describeClash, type FoundFile } from "@/lib/objects/found-objects";
import type { NamedContents } from "@/lib/objects/object-contents";
import { listSome, Refusal } from "@/lib/refusal";
import type { Database } from "@/lib/runtime/database";
import { scanKey } from "@/lib/xref/scan-row";
import { type FreshOutlines, storeScans } from "@/lib/xref/scan-store";
import type { Source } from "./open-source";

interface Reading {
  codePage: CodePage | undefined;
  skipDuplicates: boolean;
}

/** Hashes, scans and stores each file in one pass. */
export async function readObjects(
  tx: Database,
  source: Source,
  { root, claims }: PlannedApplication,
  reading: Reading,
): Promise<{ objects: NamedContents[]; skipped: SkippedFile[]; outlines: FreshOutlines }> {
  const folder = new FolderLocation(join(source.folder, root));
  const found: FoundFile[] = [];
  const outlines = new Map<string, string>();
  for await (const { files, contents, scans } of folder.read(claims, {
    pack: true,
    scan: true,
    codePage: reading.codePage,
  })) {
    for (const { path, hash, identity } of files) {
      if (!hash || !identity)
        throw new Refusal(
          "conflict",
          `${join(source.shownAs, root, path)} was removed during the import. Try again.`,
        );
      const { name, type, codePage } = identity;
      found.push({ name, type, codePage, path, hash, part: (claims[found.length] as FileClaim).part });
    }
    for (const row of scans) outlines.set(scanKey(row), row.outline);
    await storeContents(tx, contents);
    await storeScans(tx, scans);
  }

  const { objects, clashes } = assembleObjects(found);
  const copies = clashes.filter(isOneFileTwice);
  const conflicts = clashes.filter((clash) => !isOneFileTwice(clash));
  if (conflicts.length > 0 && !reading.skipDuplicates) {
    throw new Refusal(
      "conflict",
      `Nothing was imported from ${source.shownAs}: ${listSome(conflicts.map((clash) => describeClash(clash, root)))}. ` +
        "Rename one, leave one out (--exclude PATH), or leave out all of them (--skip-duplicates).",
      "skipDuplicates",
    );
  }
  const leftOut = [
    ...copies.flatMap(({ files: [taken, ...others] }) =>
      others.map(({ path }) => ({
        path,
        reason: `it has the name and the bytes of ${join(root, taken?.path ?? "")}, which was taken`,
      })),
    ),
    ...conflicts.flatMap((clash) =>
      clash.files.map(({ path }) => ({ path, reason: describeClash(clash, root) })),
    ),
  ];

  return {
    objects: [...objects, ...assembleObjects(copies.flatMap(({ files }) => files.slice(0, 1))).objects],
    skipped: leftOut.map(({ path, reason }) => ({ path: join(root, path), reason })),
    outlines,
  };
}

/** Between identical files there is nothing to choose. */
function isOneFileTwice({ files }: Clash): boolean {
  return new Set(files.map(({ hash, type, part }) => `${hash} ${type} ${part}`)).size === 1;
}
