import type { ObjectType } from "@/lib/text/formats/object-types";

/** What a comparison can be asked to pass over. */
export const ignorables = ["comment-lines", "tail-comments", "header", "sequence", "blanks"] as const;
export type Ignorable = (typeof ignorables)[number];

export const ignorableLabels: Record<Ignorable, string> = {
  "comment-lines": "comment lines",
  "tail-comments": "tail comments",
  header: "header and line numbers",
  sequence: "sequence columns",
  blanks: "blanks",
};

export interface IgnoreRules {
  ignore: readonly Ignorable[];
  /** The object's type, which says what a comment is. Without one, only blanks can be ignored. */
  type?: ObjectType;
}

export function describeIgnored(ignore: readonly Ignorable[]): string {
  return ignorables
    .filter((each) => ignore.includes(each))
    .map((each) => ignorableLabels[each])
    .join(", ");
}
