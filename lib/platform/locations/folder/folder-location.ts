import { mkdir, opendir, rm, rmdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { ahead } from "@/lib/platform/contents/ahead";
import { runAside, runTask } from "@/lib/platform/contents/threads";
import type { FileClaim } from "@/lib/text/formats/object-files";
import { Refusal } from "@/lib/text/refusal";
import { describeError } from "@/lib/platform/runtime/system-error";
import { type PromisedPage, promisedPages } from "@/lib/text/formats/git-attributes";
import { slices } from "@/lib/text/formats/slices";
import type { Listing, Location, ReadBatch, WriteBatch } from "../location";
import { folderEncodings } from "./folder-attributes";
import { fileRefusal, STAGING } from "./inside";
import { listFilesAgain } from "./listing-memory";
import { makeDurable } from "./make-durable";
import type { FolderReadOptions } from "./read-files";
import { discardStaging, newStagingName, requireStaged } from "./staging";

const FILES_PER_TASK = 400;

/**
 * Files are staged inside the folder itself, so that putting them in place is a rename on one file system. Each writer
 * stages under a name of its own, and first discards what others staged. So one that lost its lock while it was
 * stalled, and has been taken over, finds nothing to put in place.
 */
export class FolderLocation implements Location {
  readonly shownAs: string;
  private readonly staging: string;
  private staged: string[] | undefined;
  private syncing: Promise<void> | undefined;

  constructor(private readonly root: string) {
    this.shownAs = root;
    this.staging = newStagingName(root);
  }

  async list(): Promise<Listing> {
    await this.requireRoot();
    return listFilesAgain(this.root);
  }

  async isEmpty(): Promise<boolean> {
    await this.requireRoot();
    const folder = await opendir(this.root).catch((error) => {
      throw fileRefusal(this.root, "read", error);
    });
    return (await folder.read().finally(() => folder.close())) === null;
  }

  async stamps(paths: readonly string[]): Promise<string[]> {
    const parts = Array.from(slices(paths, 10 * FILES_PER_TASK), (some) =>
      runTask("stampFiles", { root: this.root, paths: some.join("\n") }, paths.length),
    );
    return (await Promise.all(parts)).flatMap((stamps) => stamps.split("\n"));
  }

  async *read(
    files: readonly (FileClaim | { path: string })[],
    options: FolderReadOptions = {},
  ): AsyncGenerator<ReadBatch> {
    await this.requireRoot();
    // A copy is made while the main thread keeps Postgres busy.
    const run = options.copyTo === undefined ? runTask : runAside;
    const readSome = (some: typeof files): Promise<ReadBatch> =>
      run("readFiles", { ...options, root: this.root, files: some }, files.length);
    for await (const { slice, first } of ahead(slices(files, FILES_PER_TASK), async (slice) => ({
      slice,
      first: await readSome(slice),
    }))) {
      yield first;
      // Large files fill a batch early.
      for (let done = first.files.length; done < slice.length;) {
        const batch = await readSome(slice.slice(done));
        done += batch.files.length;
        yield batch;
      }
    }
  }

  async promisedPages(paths: readonly string[]): Promise<Map<string, PromisedPage>> {
    return promisedPages(paths, folderEncodings(this.root), "working-tree");
  }

  async stage(batches: AsyncIterable<WriteBatch>, count: number): Promise<void> {
    await this.requireRoot();
    await this.discardStaged();
    // A recursive mkdir would call a read-only disk a missing folder.
    for (const folder of [join(this.root, STAGING), this.staging]) {
      await mkdir(folder).catch((error) => {
        throw fileRefusal(this.root, "written", error);
      });
    }
    const written: string[] = [];
    for await (const paths of ahead(batches, (batch) =>
      runTask("writeFiles", { ...batch, root: this.staging }, count).catch(this.blameTakeOver),
    )) {
      for (const path of paths) written.push(path);
    }
    [this.staged, this.syncing] = [written, undefined];
  }

  async stagedDurably(): Promise<void> {
    if (this.staged)
      await (this.syncing ??= makeDurable(this.staging, this.staged).catch(this.blameTakeOver));
  }

  async putInPlace(removals: readonly string[], count: number): Promise<void> {
    await this.stagedDurably();
    const { root, staging } = this;
    const changed = await runTask("putInPlace", { root, staging, removals }, removals.length + count);
    await rm(staging, { recursive: true, force: true }).catch((error) => {
      throw fileRefusal(staging, "removed", error);
    });
    // If it is not empty, it is the next writer's.
    await rmdir(join(root, STAGING)).catch(() => {});
    await makeDurable(root, changed);
  }

  discardStaged(): Promise<void> {
    return discardStaging(this.root);
  }

  private readonly blameTakeOver = (error: unknown): never => {
    requireStaged({ root: this.root, staging: this.staging });
    throw error;
  };

  /** A missing folder is not made again: it may be a disk that is not mounted. */
  private async requireRoot(): Promise<void> {
    const fault = await stat(this.root).then(
      (found) => (found.isDirectory() ? undefined : "it is not a folder"),
      describeError,
    );
    if (fault) {
      throw new Refusal(
        "unavailable",
        "location-unusable",
        `The location ${this.root} cannot be used: ${fault}. Make or mount that folder, or point the link at another.`,
      );
    }
  }
}
