import type { Highlighter, Rule } from "../editing/painter";
import { CONTINUATION_MARK } from "./statements";

const blanks: Rule = [/\s+/y, "plain"];
const operands: Rule[] = [
  [/\s.*/y, "comment"],
  // An attribute, as in L'FIELD, opens no literal.
  [/[LTKNDISO]'(?=[A-Z&#$@*=])/iy, "system"],
  [/'[^']*'?/y, "string"],
  [/&[\w#$@]+/y, "system"],
  [/[\w#$@]+(?==)/y, "label"],
  [/[\w#$@]+/y, (word) => (/^\d+$/.test(word) ? "number" : "plain")],
];

/** A mark in column 72 carries the operands on to the next line, perhaps inside a literal. */
export const highlightAssembler: Highlighter = (painter, carried) => {
  painter.limit(CONTINUATION_MARK);
  if (!carried && painter.take([/\.?\*.*/y, "comment"])) return "";
  if (!carried) {
    painter.take([/\S+/y, "label"]);
    painter.take(blanks);
    painter.take([/\S+/y, "keyword"]);
  }
  painter.take(blanks);
  const rest = carried === "literal" ? painter.take([/[^']*'?/y, "string"]) : undefined;
  const last = painter.run(operands);
  if (painter.line.charAt(CONTINUATION_MARK).trim() === "") return "";
  painter.paint("system", CONTINUATION_MARK + 1);
  const isOpen = last ? /^'[^']*$/.test(last) : carried === "literal" && !rest?.endsWith("'");
  return isOpen ? "literal" : "operands";
};
