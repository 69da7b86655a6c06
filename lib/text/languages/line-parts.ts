import { findObjectType, type Language } from "@/lib/text/formats/object-types";
import {
  asksForFree,
  AREA_A,
  hasLeadingTab,
  INDICATOR,
  isCompilerCard,
  looksFree,
  RIGHT_MARGIN,
} from "./cobol/source-format";

/** A line, taken apart. In doubt, text counts as code: ignoring must never hide a change that matters. */
export interface LineParts {
  code: string;
  /** With no code beside it, the line is a comment line. */
  comment?: string;
  /** Natural's line number. */
  number?: string;
  /** The columns of a card that no compiler reads. */
  sequence?: string;
  inHeader?: boolean;
  /** Its blanks are data, as in a continued literal or in-stream data. */
  verbatim?: boolean;
}

type Splitter = (lines: readonly string[]) => LineParts[];

/** The first place outside a literal for which `opens` holds, or the line's length. */
function outsideLiterals(line: string, opens: (at: number) => boolean): number {
  for (let at = 0; at < line.length; at++) {
    const character = line[at] as string;
    if (character === "'" || character === '"') {
      at = line.indexOf(character, at + 1);
      if (at < 0) break;
    } else if (opens(at)) return at;
  }
  return line.length;
}

function cutAt(line: string, at: number): LineParts {
  return { code: line.slice(0, at), comment: line.slice(at) };
}

const NATURAL_COMMENT = /^ ?\*(?![A-Za-z])|^\s*\*(?:\*|$)/;
const INDENTED_STAR = /^\s*\*\s/;

const natural: Splitter = (lines) => {
  const numbered = lines.every((line) => line === "" || /^\d{4}/.test(line));
  const headerStart = lines.findIndex((line) => line.includes(">Natural Source Header"));
  const headerEnd = lines.findIndex((line) => line.includes("<Natural Source Header"));
  let afterSelect = false;
  return lines.map((whole, index) => {
    const number = numbered ? whole.slice(0, 4) : "";
    const line = whole.slice(number.length);
    // The /* of an unbounded array, as in (A8/*), opens no comment.
    const opens = (at: number): boolean =>
      line.startsWith("/*", at) && !/^\d\/\*[),]/.test(line.slice(Math.max(0, at - 1), at + 3));
    const isComment = NATURAL_COMMENT.test(line) || (INDENTED_STAR.test(line) && !afterSelect);
    const parts = cutAt(line, isComment ? 0 : outsideLiterals(line, opens));
    const code = parts.code.trim();
    if (code) afterSelect = /\bSELECT$/i.test(code);
    return {
      ...parts,
      number,
      inHeader: headerStart >= 0 && index >= headerStart && index <= headerEnd && !code,
    };
  });
};

const cobol: Splitter = (lines) => {
  let free = looksFree(lines.slice(0, 200).join("\n"));
  return lines.map((line) => {
    const withTail = (text: string): LineParts =>
      cutAt(
        text,
        outsideLiterals(text, (at) => text.startsWith("*>", at)),
      );
    const asked = /^.{0,7}\s*(?:>>|\$SET)/i.test(line.slice(0, 80)) ? asksForFree(line) : undefined;
    free = asked ?? free;
    if (free || asked !== undefined || isCompilerCard(line, 0) || hasLeadingTab(line, 0, line.length))
      return withTail(line);
    const sequence = `${line.slice(0, INDICATOR).trim()}\n${line.slice(RIGHT_MARGIN).trim()}`;
    const card = line.slice(INDICATOR, RIGHT_MARGIN);
    // Padding up to the sequence number is no part of the line.
    const text = line.length > RIGHT_MARGIN ? card.trimEnd() : card;
    if (/^[*/]/.test(text)) return { code: "", comment: text, sequence };
    return { ...withTail(text), sequence, verbatim: line.slice(INDICATOR, AREA_A) === "-" };
  });
};

/** Columns 73 to 80 count as a sequence number only where they look like one: some sources simply run on. */
function withoutCardNumber(line: string): { text: string; sequence: string } {
  const sequence = line.slice(RIGHT_MARGIN).trimEnd();
  if (!/^(?=.{8}$)[A-Z@#$ ]*[A-Z0-9]*\d{3}$/.test(sequence)) return { text: line, sequence: "" };
  return { text: line.slice(0, RIGHT_MARGIN).trimEnd(), sequence };
}

/** JCL and assembler have no sign for a tail comment: it is what follows the operands and a blank. */
function afterOperands(text: string, fields: RegExp): LineParts {
  const start = fields.exec(text)?.[0].length;
  if (start === undefined) return { code: text };
  const end = start + outsideLiterals(text.slice(start), (at) => text[start + at] === " ");
  const continued = text.slice(RIGHT_MARGIN - 1).trim();
  if (end >= RIGHT_MARGIN - 1) return { code: text };
  return {
    code: text.slice(0, end) + (continued && ` ${continued}`),
    comment: text.slice(end, RIGHT_MARGIN - 1),
  };
}

function endsInLiteral(text: string, startsInOne: boolean): boolean {
  return (text.split("'").length % 2 === 0) !== startsInOne;
}

const jcl: Splitter = (lines) => {
  let [continued, inLiteral, inCondition] = [false, false, false];
  let dataEnd: string | undefined;
  return lines.map((line) => {
    const { text, sequence } = withoutCardNumber(line);
    if (dataEnd !== undefined && !(continued && text.startsWith("// "))) {
      if (text.startsWith(dataEnd)) dataEnd = undefined;
      return { code: text, sequence, verbatim: true };
    }
    if (text.startsWith("//*")) return { code: "", comment: text, sequence };
    if (!text.startsWith("//")) return { code: text, sequence, verbatim: true };
    inCondition ||= /^\/\/\S* +IF\b/.test(text);
    const verbatim = inLiteral;
    const parts =
      inLiteral || inCondition
        ? { code: text }
        : afterOperands(text, continued ? /^\/\/ +/ : /^\/\/\S* +\S+ +/);
    inCondition &&= !/\bTHEN\b/.test(text);
    inLiteral = endsInLiteral(parts.code, inLiteral);
    continued = /,(?: +\S)?$/.test(parts.code.trimEnd());
    dataEnd =
      /\bDLM='?([^\s']{2})/.exec(parts.code)?.[1] ?? (/ DD +DATA\b/.test(parts.code) ? "/*" : dataEnd);
    return { ...parts, sequence, verbatim };
  });
};

const assembler: Splitter = (lines) => {
  let continued = false;
  return lines.map((line) => {
    const { text, sequence } = withoutCardNumber(line);
    const continues = continued;
    continued = (text[RIGHT_MARGIN - 1] ?? " ") !== " ";
    if (!continues && /^\.?\*/.test(text)) return { code: "", comment: text, sequence };
    // An attribute such as L'NAME leaves a quote open; conditions and EXEC statements have blanks inside.
    const unclear = continues || /\b[LTKNDISO]'[A-Z&*@#$]|^\S* +(?:AIF|SET[ABC]|EXEC) /i.test(text);
    return {
      ...(unclear ? { code: text } : afterOperands(text, /^\S* +\S+ +/)),
      sequence,
      verbatim: continues,
    };
  });
};

const pli: Splitter = (lines) => {
  let open = "";
  return lines.map((line) => {
    const { text, sequence } = withoutCardNumber(line);
    const verbatim = open === "'" || open === '"';
    let [code, comment] = ["", ""];
    for (const [piece] of text.matchAll(/\/\*|\*\/|['"]|[^/*'"]+|./gs)) {
      if (open === "" && /^(?:\/\*|['"])$/.test(piece)) open = piece === "/*" ? "*/" : piece;
      else if (piece === open) open = "";
      if (open === "*/" || (piece === "*/" && open === "")) comment += piece;
      else code += piece;
    }
    return { code, comment, sequence, verbatim };
  });
};

const splitters: Record<Language, Splitter> = { natural, cobol, jcl, pli, assembler, bms: assembler };
const NATURAL_TEXT = "T";

export function splitIntoParts(lines: readonly string[], typeCode: string | undefined): LineParts[] {
  const language = findObjectType(typeCode ?? "")?.language;
  if (!language) return lines.map((code) => ({ code }));
  const parts = splitters[language](lines);
  // A text is prose: it has a header and line numbers, but a star in it starts no comment.
  if (typeCode !== NATURAL_TEXT) return parts;
  return parts.map(({ code, comment = "", ...rest }) => ({ ...rest, code: code + comment }));
}
