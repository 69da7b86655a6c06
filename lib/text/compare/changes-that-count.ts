import { END_OF_FILE } from "@/lib/text/formats/code-pages";
import { BYTE_ORDER_MARK } from "@/lib/text/formats/csv";
import { alignLines } from "./align-lines";
import type { IgnoreRules } from "./ignorable";

const END_MARK = String.fromCharCode(END_OF_FILE);

/** The lines with their ends, and the marks that belong to the file and not to its first or last line. */
function takeApart(text: string): { start: string; lines: string[]; end: string } {
  const start = text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : "";
  const end = text.endsWith(END_MARK) ? END_MARK : "";
  return {
    start,
    lines: text.slice(start.length, text.length - end.length).match(/[^\n]*\n|[^\n]+/g) ?? [],
    end,
  };
}

/** `before` with those changes of `after` that count. It keeps its marks, and new lines get its kind of line end. */
export function withChangesThatCount(before: string, after: string, rules: IgnoreRules): string {
  const [old, fresh] = [takeApart(before), takeApart(after)];
  const lineEnd = (/\r?\n/.exec(before) ?? /\r?\n/.exec(after))?.[0] ?? "\n";
  const lines = alignLines(old.lines, fresh.lines, rules)
    .filter(({ kind, ignored }) => kind === "same" || kind === (ignored ? "removed" : "added"))
    .map(({ kind, text, textBefore = text }, at, all) => {
      const line = kind === "added" ? text.replace(/\r?\n$/, lineEnd) : textBefore;
      // A last line that has no end may now stand in the middle.
      return at < all.length - 1 && !line.endsWith("\n") ? line + lineEnd : line;
    });
  return old.start + lines.join("") + old.end;
}
