import type { Use } from "../scan";
import { STAR } from "../tokens/characters";
import { forEach, type NaturalReader, type Statements } from "./reader";

/** Reads `WORK [FILE] n`, which starts at `index`. */
export function readWorkFile(reader: NaturalReader, method: string, index: number, use?: Use): number {
  const number = reader.tokens.skip(index + 1, "FILE");
  reader.addNamed("work-file", method, number, use);
  return number + 1;
}

export function namesWorkFile(reader: NaturalReader, index: number): boolean {
  const keyword = reader.tokens.keyword(index);
  return keyword === "WORK" || keyword === "PC";
}

/** Reads `(name = n)` or `(n)`. Report 0 is the screen. */
export function readPrinter(reader: NaturalReader, method: string, index: number): number {
  const { tokens } = reader;
  const isAlone = tokens.is(index + 2, ")");
  if (!tokens.is(index, "(") || tokens.integer(index + 1) === 0) return index;
  if (!isAlone && method !== "DEFINE PRINTER") return index;
  reader.addNamed("printer", method, index + 1);
  return tokens.skipParentheses(index);
}

export function readHelproutine(reader: NaturalReader, index: number): number {
  if (reader.tokens.is(index + 1, "=")) reader.addOperand("helproutine", "HE", index + 2);
  return index + 1;
}

/** Reads `[WITH] [TEXT] *number`. A negative number is one of Natural's own messages. */
function readMessage(reader: NaturalReader, index: number): void {
  const { tokens, builder, statement: method } = reader;
  const star = tokens.skip(index, "WITH", "TEXT");
  if (tokens.initial(star) !== STAR || (star === index && method === "INPUT")) return;
  const line = tokens.line(star);
  const system = /^-(\d{1,4})$/.exec(tokens.at(star + 1))?.[1];
  if (tokens.isWord(star)) {
    const name = tokens.at(star).slice(tokens.at(star).lastIndexOf(".") + 1 || 1);
    builder.add({ kind: "error-number", method, name, line, dynamic: true });
  } else if (system)
    builder.add({ kind: "error-number", method, name: `NAT${system.padStart(4, "0")}`, line });
  else reader.addOperand("error-number", method, star + 1);
}

function readInput(reader: NaturalReader, index: number): number {
  const { tokens } = reader;
  let next = reader.begin(index);
  if (tokens.at(next) === "WINDOW") next += 3;
  readMessage(reader, tokens.skipParentheses(tokens.skip(next, "NO", "ERASE")));
  // A map shows output fields with INPUT too, and has no database to change.
  if (reader.type !== "M") reader.receive();
  return next;
}

function readReinput(reader: NaturalReader, index: number): number {
  const next = reader.begin(index);
  readMessage(reader, reader.tokens.skipParentheses(reader.tokens.skip(next, "FULL")));
  return next;
}

function readOutput(reader: NaturalReader, index: number): number {
  const next = reader.begin(index);
  if (namesWorkFile(reader, next))
    return readWorkFile(reader, `${reader.statement} WORK FILE`, next, "write");
  return readPrinter(reader, reader.statement, next);
}

function readClose(reader: NaturalReader, index: number): number {
  const next = reader.begin(index);
  if (namesWorkFile(reader, next)) return readWorkFile(reader, "CLOSE WORK FILE", next, "close");
  if (reader.tokens.at(next) === "PRINTER") return readPrinter(reader, "CLOSE PRINTER", next + 1);
  if (reader.tokens.keyword(next) === "LOOP") reader.loops.leave();
  return next + 1;
}

function readMap(reader: NaturalReader, index: number): number {
  const { tokens, statement } = reader;
  const isOperand = tokens.isLiteral(index + 1) || tokens.isName(index + 1);
  if (isOperand && (statement === "INPUT" || statement === "WRITE")) {
    reader.addOperand("map", `${statement} USING ${tokens.keyword(index)}`, index + 1);
    reader.read(index + 1);
    return index + 2;
  }
  return index + 1;
}

function wordsOnLine({ tokens }: NaturalReader, index: number): number {
  let count = 0;
  while (tokens.isWord(index + 1 + count) && tokens.line(index + 1 + count) === tokens.line(index)) count++;
  return count;
}

/** A map's rule: `RULEVAR Fnn<field>`, then INCDIC with no name (inline), a name (free), or its file too. */
function readRule(reader: NaturalReader, index: number): number {
  const { tokens } = reader;
  const variable = reader.statement === "RULEVAR" ? reader.firstOperand : -1;
  const count = wordsOnLine(reader, index);
  if (count > 0) reader.addNamed("processing-rule", "INCDIC", index + 1, count > 1 ? "automatic" : "free");
  else if (variable >= 0) {
    const field = tokens.at(variable).slice("Fnn".length) || tokens.at(variable + 1);
    reader.builder.add({ ...reader.named("processing-rule", "INCDIC", variable, "inline"), name: field });
  }
  return reader.begin(index) + count;
}

/** `INCDIR file field` marks a map's field as taken from a DDM. */
function readMapField(reader: NaturalReader, index: number): number {
  const count = wordsOnLine(reader, index);
  const field = reader.named("field", "INCDIR", index + 2).name;
  if (count > 1) reader.builder.add({ ...reader.named("file", "INCDIR", index + 1), fields: [field] });
  return reader.begin(index) + count;
}

export const inputOutput: Statements = {
  ...forEach(["WRITE", "PRINT", "DISPLAY", "DOWNLOAD"], readOutput),
  ...forEach(["MAP", "FORM"], readMap),
  INPUT: readInput,
  REINPUT: readReinput,
  CLOSE: readClose,
  HE: (reader, index) => (reader.depth > 0 ? readHelproutine(reader, index) : index + 1),
  INCDIC: readRule,
  INCDIR: readMapField,
};
