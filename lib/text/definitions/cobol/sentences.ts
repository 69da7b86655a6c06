import {
  AREA_A,
  asksForFree,
  isDirective,
  looksFree,
  readLine,
  RIGHT_MARGIN,
} from "@/lib/text/languages/cobol/source-format";
import { faultAt } from "../reading";

/** The words up to a full stop. Literals keep their quotes and their case. */
export interface Sentence {
  line: number;
  words: string[];
  /** The comment lines just before it. */
  comment: string;
}

// Not the scanner's tokens: those lose text, as of PIC ----9, in 17 of 80,828 entries of the NIST suite and CardDemo.
const LITERAL = String.raw`(?:N?X|[NGZ])?(?:'(?:[^']|'')*'|"(?:[^"]|"")*")`;
const TOKEN = new RegExp(
  String.raw`\s*(?:(${LITERAL})|(\*>.*)|([.,;])(?=\s|$)|((?:[^\s'".,;]|[.,;](?=\S))+))`,
  "iy",
);

interface CodeLine {
  line: number;
  code: string;
  comments: string[];
}

function openQuote(code: string): boolean {
  return /['"]/.test(code.replace(/'[^']*'|"[^"]*"|\*>.*/g, ""));
}

/** The program text, with each continuation joined to its line. */
function codeLines(text: string): CodeLine[] {
  const lines: CodeLine[] = [];
  let [free, comments, lastWidth] = [looksFree(text), [] as string[], 0];
  for (const [at, written] of text.split("\n").entries()) {
    if (isDirective(written)) {
      free = asksForFree(written) ?? free;
      continue;
    }
    const { kind, isFixed, end } = readLine(written, free);
    // What stands before a leading tab is a sequence number.
    const code = isFixed
      ? written.slice(AREA_A, end)
      : written.slice(free ? 0 : written.indexOf("\t")).trimStart();
    const last = lines.at(-1);
    if (kind === "comment" || kind === "debugging" || (isFixed ? /^\s*\*>/ : /^\s*\*/).test(code))
      comments.push(code.replace(/^[\s*>=-]+|[\s*=-]{1,80}$/g, ""));
    else if (kind === "continuation" && last) {
      // An open literal runs to the margin, even where an editor has cut the blanks off.
      last.code = openQuote(last.code)
        ? last.code +
          " ".repeat(Math.max(0, RIGHT_MARGIN - AREA_A - lastWidth)) +
          code.replace(/^\s*['"]/, "")
        : last.code.trimEnd() + code.trimStart().replace(/^(['"])\1/, "$1");
      lastWidth = code.length;
    } else if (code.trim() !== "" && !/^\s*(EJECT|SKIP[123])\.?\s*$/i.test(code)) {
      lines.push({ line: at + 1, code, comments });
      [comments, lastWidth] = [[], code.length];
    }
  }
  return lines;
}

export function readSentences(text: string): Sentence[] {
  const sentences: Sentence[] = [];
  let open: Sentence | undefined;
  for (const { line, code, comments } of codeLines(text)) {
    const end = code.trimEnd().length;
    for (TOKEN.lastIndex = 0; TOKEN.lastIndex < end;) {
      const [found, literal, , mark, word] = TOKEN.exec(code) ?? [];
      if (found === undefined) throw faultAt(line, "a literal is not closed");
      if (mark === ".") open = undefined;
      const written = literal?.replace(/^\w*/, (prefix) => prefix.toUpperCase()) ?? word?.toUpperCase();
      if (written === undefined) continue;
      if (!open)
        sentences.push((open = { line, words: [], comment: comments.splice(0).filter(Boolean).join("\n") }));
      open.words.push(written);
    }
  }
  if (open) throw faultAt(open.line, "this entry has no full stop at its end. It may be past column 72");
  return sentences;
}
