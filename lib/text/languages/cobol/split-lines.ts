import { cutAt, type LineParts, outsideLiterals, type Splitter } from "../line-parts";
import { INDICATOR, looksFree, readShownLine } from "./source-format";

function withTail(text: string): LineParts {
  const comment = outsideLiterals(text, (at) => text.startsWith("*>", at));
  return cutAt(text, comment);
}

export const splitCobol: Splitter = (lines) => {
  let isFree = looksFree(lines.slice(0, 200).join("\n"));
  return lines.map((line) => {
    const { kind, isFixed, end, asksFree } = readShownLine(line, isFree);
    isFree = asksFree ?? isFree;
    if (!isFixed) return withTail(line);
    const sequence = `${line.slice(0, INDICATOR).trim()}\n${line.slice(end).trim()}`;
    const card = line.slice(INDICATOR, end);
    // Padding up to the sequence number is no part of the line.
    const text = line.length > end ? card.trimEnd() : card;
    if (kind === "comment") return { code: "", comment: text, sequence };
    return { ...withTail(text), sequence, verbatim: kind === "continuation" };
  });
};
