import * as z from "zod";
import { type FindingCode, severities, type Severity } from "@/lib/text/findings";
import type { ListEntry } from "@/lib/text/formats/object-list";

export const severity = z.enum(severities);

/** Something that would be wrong with the destination after an event. */
export interface Finding {
  /** `raise` gives both. */
  code: FindingCode;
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
