import { join } from "node:path";
import {
  assembleObjects,
  type Clash,
  describeClash,
  type FoundFile,
} from "@/lib/estate/objects/found-objects";
import type { NamedContents } from "@/lib/estate/objects/object-contents";
import type { ScanQueue } from "@/lib/estate/objects/scan-queue";
import { storeContents } from "@/lib/platform/contents/store";
import { FolderLocation } from "@/lib/platform/locations/folder/folder-location";
import type { ReadBatch } from "@/lib/platform/locations/location";
import type { Database } from "@/lib/platform/runtime/database";
import { keepDashedLines } from "@/lib/release/work-files/dashed-lines";
import type { FileClaim, SkippedFile } from "@/lib/text/formats/object-files";
import type { PlannedApplication } from "@/lib/text/formats/source-layout";
import { Refusal } from "@/lib/text/refusal";
import type { Opener } from "./open-place";
import type { Source } from "./open-source";

/** Stores what an import reads, and hands each source on to be scanned. */
export class Intake {
  private readonly taken = new Set<string>();
  private readonly begun = new WeakSet<Source>();

  constructor(
    private readonly tx: Database,
    readonly scanning: ScanQueue,
  ) {}

  has({ hash, type, codePage }: Pick<FoundFile, "hash" | "type" | "codePage">): boolean {
    return this.taken.has(`${hash} ${type} ${codePage}`);
  }

  /** Frees the memory behind `has`, once everything has been read. */
  end(): void {
    this.taken.clear();
  }

  /** Stores what a source says beside its files, once for all its libraries. */
  async begin(source: Source): Promise<void> {
    if (this.begun.has(source)) return;
    this.begun.add(source);
    await keepDashedLines(this.tx, source.dashed ?? []);
  }

  /** `files` are those of the contents, in their order. */
  async take(contents: ReadBatch["contents"], files: readonly FoundFile[]): Promise<void> {
    const readAs = files.map(({ hash, type, codePage, part }) => {
      this.taken.add(`${hash} ${type} ${codePage}`);
      return part === "source" ? [{ source: hash, type, codePage }] : [];
    });
    this.scanning.add(contents, readAs);
    await storeContents(this.tx, contents);
    await this.scanning.keepUp();
  }
}

/**
 * Hashes and identifies each file. With an `intake` it stores them too. Where `mostAreKnown`, as for a production that is
 * much like development, only the new contents are compressed, in a second pass.
 */
export async function readFiles(
  { encoding, progress }: Opener,
  source: Source,
  { root, claims }: PlannedApplication,
  intake?: Intake,
  mostAreKnown = false,
): Promise<FoundFile[]> {
  const folder = new FolderLocation(join(source.folder, root));
  const changed = (path: string, how: string): Refusal =>
    new Refusal(
      "conflict",
      "changed-while-reading",
      `${join(source.shownAs, root, path)} ${how} during the import. Try again.`,
    );
  const read = async (wanted: readonly FileClaim[], into?: Intake): Promise<FoundFile[]> => {
    const found: FoundFile[] = [];
    for await (const { files, contents } of folder.read(wanted, {
      pack: !!into,
      codePage: encoding,
      top: source.folder,
    })) {
      const start = found.length;
      for (const { path, hash, identity } of files) {
        if (!hash || !identity) throw changed(path, "was removed");
        found.push({ ...identity, path, hash, part: (wanted[found.length] as FileClaim).part });
      }
      await into?.take(contents, found.slice(start));
      if (wanted === claims) progress.add(files.length);
    }
    return found;
  };
  await intake?.begin(source);
  if (!intake || !mostAreKnown) return read(claims, intake);
  const found = await read(claims);
  const fresh = found.flatMap((file, at) =>
    intake.has(file) ? [] : { file, claim: claims[at] as FileClaim },
  );
  const again = await read(
    fresh.map(({ claim }) => claim),
    intake,
  );
  const other = again.find(({ hash }, at) => hash !== fresh[at]?.file.hash);
  if (other) throw changed(other.path, "changed");
  return found;
}

/** Makes objects of the files. Of identical twins it takes the first. Files that differ and claim one name are `conflicts`. */
export function sortOut(
  found: readonly FoundFile[],
  root: string,
): { objects: NamedContents[]; conflicts: Clash[]; skipped: SkippedFile[] } {
  const { objects, clashes } = assembleObjects(found);
  const copies = clashes.filter(isOneFileTwice);
  const conflicts = clashes.filter((clash) => !isOneFileTwice(clash));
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
    conflicts,
    skipped: leftOut.map(({ path, reason }) => ({ path: join(root, path), reason })),
  };
}

/** Between identical files there is nothing to choose. */
export function isOneFileTwice({ files }: Clash): boolean {
  return new Set(files.map(({ hash, type, part }) => `${hash} ${type} ${part}`)).size === 1;
}
