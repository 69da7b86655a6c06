import type { Session } from "@/lib/assembly/commands/session";
import type { OutputOf } from "@/lib/assembly/operations/registry";

/** What a command has to work with, whether the installation is here or behind `--server`. */
export interface CommandSession extends Session {
  /** Where users reach the pages. */
  address: string;
  /** These two ask exits 1 and 2. */
  start(): Promise<void>;
  end(): Promise<void>;
  /** Answers the id by which a comparison can name the file. */
  sendToCompare(bytes: Buffer): Promise<string>;
  /** The file that an event wrote, checked against its hash. Saving it overwrites nothing. */
  fetchWorkFile(event: string): Promise<{
    sent: NonNullable<OutputOf<"workFile.show">["sent"]>;
    saveAs(path: string): Promise<void>;
  }>;
}
