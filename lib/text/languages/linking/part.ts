import type { LinkedReference, ScannedObject } from "../scan";
import type { Substitution } from "./substitution";

/** The object itself, or one subordinate at one place where it is brought in. */
export interface Part extends ScannedObject {
  via: string[];
  /** The object's line that brings it in; undefined where the part's lines are the object's own. */
  line: number | undefined;
  substitution: Substitution;
}

/** Where in the object a line of one of its parts takes effect. */
export function placeOf(part: Part, line: number): Pick<LinkedReference, "line" | "via"> {
  return { line: part.line ?? line, via: part.via };
}
