import * as z from "zod";
import type { Member } from "@/lib/analysis/xref/shelf";
import type { Dictionary } from "@/lib/dictionary/entries/dictionary";
import type { Entry } from "@/lib/text/definitions/entry";
import type { Library } from "./library";
import type { Surveyed } from "./survey";

export const activeStates = ["not-implemented", "not-documented", "differs", "agrees"] as const;

export const comparison = z.object({
  /** The entry's name, or else the code's. A field is FILE.FIELD. */
  name: z.string(),
  state: z.enum(activeStates),
  entry: z.object({ type: z.string(), name: z.string() }).nullable(),
  /** The application that implements it, and the object if there is one. */
  library: z.string().nullable(),
  member: z.object({ name: z.string(), type: z.string() }).nullable(),
  /** What is lacking or differs, a sentence each. */
  details: z.array(z.string()),
  /** For a file or a field, the programs that use it. */
  users: z.array(z.string()),
});
export type Comparison = z.output<typeof comparison>;

/** The two sides. */
export interface Sides {
  dictionary: Dictionary;
  entries: Entry[];
  /** The one application that was asked about, if it was one. */
  only?: string;
  code: { library: Library; members: Member[]; programs: Surveyed[] }[];
}

export function compared(
  name: string,
  entry: Pick<Entry, "type" | "name"> | undefined,
  found: { application: string; name?: string; type?: string } | undefined,
  details: string[] = [],
  users: string[] = [],
): Comparison {
  return {
    name,
    state: !found ? "not-implemented" : !entry ? "not-documented" : details.length > 0 ? "differs" : "agrees",
    entry: entry ? { type: entry.type, name: entry.name } : null,
    library: found?.application ?? null,
    member: found?.name && found.type ? { name: found.name, type: found.type } : null,
    details,
    users,
  };
}
