import * as z from "zod";

export const fault = z.object({
  kind: z.enum(["content", "audit", "history", "location"]),
  message: z.string(),
});

/** How many things a check looked at, and what was wrong with them. */
export interface Checked {
  count: number;
  faults: z.output<typeof fault>[];
}
