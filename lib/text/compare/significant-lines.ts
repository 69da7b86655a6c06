import type { IgnoreRules } from "./ignorable";
import { splitIntoParts } from "./split-into-parts";

/** A line end, a byte order mark, or the mark that a transfer program leaves at the end of a file. */
// eslint-disable-next-line no-control-regex
const NOT_TEXT = /^\ufeff|(?:\r?\n|\x1a)$/g;

/** What counts of each line under these rules. It is null for a line that does not count at all. */
export function significantLines(lines: readonly string[], { ignore, type }: IgnoreRules): (string | null)[] {
  const ignores = new Set(ignore);
  const bare = lines.map((line) => line.replace(NOT_TEXT, ""));
  return splitIntoParts(bare, type).map(
    ({ code, comment = "", number = "", sequence = "", inHeader, verbatim }) => {
      const hasCode = code.trim() !== "";
      if (inHeader && ignores.has("header")) return null;
      if (!hasCode && comment && ignores.has("comment-lines")) return null;
      if (!hasCode && !comment && !verbatim && ignores.has("blanks")) return null;
      if (hasCode && ignores.has("tail-comments")) {
        code = code.trimEnd();
        comment = "";
      }
      if (ignores.has("blanks")) {
        code = verbatim ? code.trimEnd() : tidyCode(code);
        comment &&= comment.replace(/\s+/g, " ").trim();
      }
      const label = ignores.has("header") ? "" : number;
      // Taking a number away leaves its padding behind.
      return ignores.has("sequence")
        ? `${label}\n\n${code.trimEnd()}\n${comment.trimEnd()}`
        : `${label}\n${sequence}\n${code}\n${comment}`;
    },
  );
}

/** One blank for each run of them, except in a literal. */
function tidyCode(code: string): string {
  const trimmed = code.trim();
  if (!/\s\s|[^\S ]/.test(trimmed)) return trimmed;
  if (!/['"]/.test(trimmed)) return trimmed.replace(/\s+/g, " ");
  return trimmed.replace(/('[^']*'?|"[^"]*"?)|\s+/g, (_, literal?: string) => literal ?? " ");
}
