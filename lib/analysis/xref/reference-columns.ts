import type * as z from "zod";
import type { Cell } from "@/lib/text/formats/printing";
import type { referenceView } from "./reference-view";

type Reference = z.output<typeof referenceView>;

export const referenceColumns: Record<string, (reference: Reference) => Cell> = {
  NAME: (reference) => reference.name,
  TYPE: (reference) => reference.type,
  APPLICATION: (reference) => reference.application,
  LINE: (reference) => reference.line,
  HOW: ({ method, use }) => (use ? `${method} (${use})` : method),
  THROUGH: (reference) => reference.via.join(" → ") || null,
};
