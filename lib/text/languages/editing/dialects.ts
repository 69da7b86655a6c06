import { objectType } from "@/lib/text/formats/object-types";
import { looksFree } from "../cobol/source-format";
import { highlightAssembler } from "../assembler/highlight";
import { cobolHighlighter } from "../cobol/highlight";
import { highlightJcl } from "../jcl/highlight";
import { highlightNatural } from "../natural/highlight";
import { type Highlighter, Painter, type Stretch } from "./painter";
import { highlightPli } from "../pli/highlight";

export type Dialect = "natural" | "cobol" | "cobol-free" | "jcl" | "pli" | "assembler" | "text";

interface Form {
  label: string;
  highlight: Highlighter;
  /** A ruler stands after each of these columns. */
  rulers: number[];
}

const highlightText: Highlighter = (painter) => {
  painter.paint("plain");
  return "";
};

export const dialects: Record<Dialect, Form> = {
  natural: { label: "Natural", highlight: highlightNatural, rulers: [72] },
  cobol: { label: "COBOL", highlight: cobolHighlighter("fixed"), rulers: [6, 7, 11, 72, 80] },
  "cobol-free": { label: "COBOL, free format", highlight: cobolHighlighter("free"), rulers: [80] },
  jcl: { label: "JCL", highlight: highlightJcl, rulers: [2, 15, 71, 80] },
  pli: { label: "PL/I", highlight: highlightPli, rulers: [1, 72, 80] },
  assembler: { label: "Assembler", highlight: highlightAssembler, rulers: [9, 15, 71, 72, 80] },
  text: { label: "Text", highlight: highlightText, rulers: [] },
};

export function dialectOf(type: string, text: string): Dialect {
  const { language } = objectType(type);
  // A Natural text is prose, and a DDM is a table.
  if (!language || type === "T" || type === "V") return "text";
  if (language === "cobol" && looksFree(text)) return "cobol-free";
  return language === "bms" ? "assembler" : language;
}

export function highlightLine(
  dialect: Dialect,
  line: string,
  carried: string,
): { stretches: Stretch[]; carried: string } {
  const painter = new Painter(line);
  const next = dialects[dialect].highlight(painter, carried);
  return { stretches: painter.finish(), carried: next };
}

/** Each line with blanks in place of its comments and sequence numbers. */
export function codeOnly(dialect: Dialect, lines: readonly string[]): string[] {
  let open = "";
  return lines.map((line) => {
    const { stretches, carried } = highlightLine(dialect, line, open);
    open = carried;
    const parts = stretches.map(({ start, style }, at) => {
      const text = line.slice(start, stretches[at + 1]?.start);
      return style === "comment" || style === "margin" ? " ".repeat(text.length) : text;
    });
    return parts.join("");
  });
}
