import type { SkippedFile } from "./object-files";

export const NO_TYPE = "is not the extension of an object type";

/** A foreign type would make this file an object. */
export function lacksType({ reason }: SkippedFile): boolean {
  return reason.endsWith(NO_TYPE);
}
