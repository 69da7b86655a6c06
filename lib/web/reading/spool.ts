import { appendFile } from "node:fs/promises";
import type { Config } from "@/lib/platform/runtime/config";
import { prepareScratch } from "@/lib/platform/uploads/uploads";

/** An answer below this size never reaches the disk. */
const MOST_HELD = 2 ** 20;

/** Bytes, or where they are in the spool's file. `end` is not included. */
export type Stretch = Uint8Array<ArrayBuffer> | { start: number; end: number };

interface Section {
  written: { start: number; end: number }[];
  held: Buffer[];
}

/** Keeps the long parts of an answer in one file. Each has a name, so they can be sent in another order than they are made. */
export class Spool {
  private readonly sections = new Map<string, Section>();
  private held = 0;
  private size = 0;

  constructor(
    private readonly config: Config,
    private readonly file: string,
  ) {}

  /** Of the sections, in the order in which they were begun. */
  get names(): string[] {
    return [...this.sections.keys()];
  }

  /** `between` comes first, unless this begins the section. */
  async add(name: string, data: string | Buffer, between = ""): Promise<void> {
    const begun = this.sections.get(name);
    const section = begun ?? { written: [], held: [] };
    this.sections.set(name, section);
    const bytes = typeof data === "string" ? Buffer.from(data) : data;
    if (begun && between) section.held.push(Buffer.from(between));
    section.held.push(bytes);
    if ((this.held += bytes.length) > MOST_HELD) await this.write();
  }

  stretchesOf(name: string): Stretch[] {
    const section = this.sections.get(name);
    return section ? [...section.written, Buffer.concat(section.held)] : [];
  }

  private async write(): Promise<void> {
    if (this.size === 0) await prepareScratch(this.config);
    for (const { written, held } of this.sections.values()) {
      const bytes = Buffer.concat(held.splice(0));
      if (bytes.length === 0) continue;
      await appendFile(this.file, bytes);
      const [start, last] = [this.size, written.at(-1)];
      this.size += bytes.length;
      if (last?.end === start) last.end = this.size;
      else written.push({ start, end: this.size });
    }
    this.held = 0;
  }
}
