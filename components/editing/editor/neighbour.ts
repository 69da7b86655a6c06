import { editorAddress, objectAddress } from "@/components/primitives/site/addresses";
import type { FileAddress } from "./views";

/** Another object as a workspace sees it: one of its files, which has no version, or a stored version. */
export interface Neighbour extends Omit<FileAddress, "status"> {
  version: number | null;
}

/** A file opens in the editor, and a version on its object's page. */
export function neighbourAddress(
  status: string,
  other: Neighbour,
  at: { line?: number; defining?: string },
): string {
  if (other.version === null) return editorAddress({ ...other, status }, at);
  return (
    objectAddress(other.application, other, { version: other.version }) + (at.line ? `#L${at.line}` : "")
  );
}
