import * as z from "zod";
import type { ListEntry } from "@/lib/text/formats/object-list";

export const severity = z.enum(["error", "warning", "note"]);
export type Severity = z.output<typeof severity>;

export const waivableCodes = ["regression", "still-used", "drift", "stale-loadable"] as const;

/** Something that would be wrong with the destination after an event. */
export interface Finding {
  code: string;
  severity: Severity;
  /** The object that is at risk. */
  objectId: number;
  line?: number;
  /** The cause and the way out. */
  message: string;
  /** What exactly was found. A waiver holds for that and nothing else. */
  evidence?: string;
  /** Entries that would clear the finding if they were added to the list. */
  fix?: ListEntry[];
}
