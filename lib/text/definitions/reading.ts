import { Refusal } from "@/lib/text/refusal";
import type { Entry } from "./entry";

/** What a reader of an outside definition makes of one text. */
export interface Reading {
  entries: Entry[];
  /** Each construct that the dictionary cannot hold as it is written, and what became of it. */
  notes: { line: number; message: string }[];
}

/** Whoever knows the text's name puts it in front. */
export function faultAt(line: number, cause: string): Refusal {
  return new Refusal("invalid", "bad-definition", `line ${line}: ${cause}.`);
}
