import type { Database } from "@/lib/platform/runtime/database";
import { BATCH_BYTES, pack, type PackedContent, toBatch } from "./packed";
import { storeContents } from "./store";

/** Stores contents that come one at a time, in batches. */
export class ContentSink {
  private waiting: PackedContent[] = [];
  private bytes = 0;

  constructor(private readonly tx: Database) {}

  async add(bytes: Uint8Array): Promise<void> {
    this.waiting.push(pack(bytes));
    if ((this.bytes += bytes.length) >= BATCH_BYTES) await this.flush();
  }

  async flush(): Promise<void> {
    await storeContents(this.tx, toBatch(this.waiting));
    [this.waiting, this.bytes] = [[], 0];
  }
}
