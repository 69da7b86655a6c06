import { type PackedBatch, sizeOf } from "@/lib/platform/contents/packed";
import { helpWith, runAside } from "@/lib/platform/contents/threads";
import type { Database } from "@/lib/platform/runtime/database";
import { type Scannable, scanKey, type ScanRow } from "@/lib/platform/scans/scan-row";
import { type FreshOutlines, storeScans } from "./scan-store";

/** The scanning may fall behind by this many bytes of source. */
const MOST_BEHIND = 64 * 1024 * 1024;
/** Any further outlines are read back from the database when they are needed. */
const MOST_OUTLINES = 50_000;

/** Scans contents on the threads, while its caller goes on with what needs no scans. */
export class ScanQueue {
  private readonly waiting: { scans: Promise<ScanRow[]>; bytes: number }[] = [];
  private readonly outlines = new Map<string, string>();
  private behind = 0;

  /** `total` is the number of files in the whole piece of work. */
  constructor(
    private readonly tx: Database,
    private readonly total: number,
  ) {}

  /** `readAs` has, for each content, the ways in which it is to be read. */
  add(contents: PackedBatch, readAs: Scannable[][]): void {
    const scans = runAside("scanContents", { contents, readAs }, this.total);
    // Its error is thrown when its turn comes.
    scans.catch(() => {});
    const bytes = sizeOf(contents);
    this.waiting.push({ scans, bytes });
    this.behind += bytes;
  }

  /** Stores the oldest scans, until not too many wait. Their contents must be stored by now. */
  async keepUp(): Promise<void> {
    while (this.behind > MOST_BEHIND) await this.storeOldest();
  }

  async finish(): Promise<FreshOutlines> {
    while (this.waiting.length > 0) await this.storeOldest();
    return this.outlines;
  }

  private async storeOldest(): Promise<void> {
    const oldest = this.waiting.shift();
    if (!oldest) return;
    const scans = await helpWith(oldest.scans);
    this.behind -= oldest.bytes;
    if (this.outlines.size < MOST_OUTLINES)
      for (const row of scans) this.outlines.set(scanKey(row), row.outline);
    await storeScans(this.tx, scans);
  }
}
