import { readDefineData } from "./define-data";
import { readPrinter, readWorkFile } from "./input-output";
import type { NaturalReader, Statements } from "./reader";

/** Natural tells subroutines apart by this many characters. */
export const SUBROUTINE_NAME_LENGTH = 32;
const EXTERNAL_SUBROUTINE = "S";

function readSubroutine({ tokens, builder, type }: NaturalReader, index: number): number {
  if (!tokens.isWord(index)) return index;
  const name = tokens.at(index).slice(0, SUBROUTINE_NAME_LENGTH);
  builder.addRoutine(name);
  if (type === EXTERNAL_SUBROUTINE && builder.scan.entryPoints.length === 0) {
    builder.addEntryPoint("subroutine", name, tokens.line(index));
  }
  return index + 1;
}

function readDefine(reader: NaturalReader, index: number): number {
  const { tokens, builder } = reader;
  const what = reader.begin(index);
  const name = what + 1;
  switch (tokens.at(what)) {
    case "DATA":
      return readDefineData(reader, name);
    case "FUNCTION":
      builder.addEntryPoint("function", tokens.at(name), tokens.line(name));
      return name + 1;
    case "CLASS":
      builder.addEntryPoint("class", tokens.at(name), tokens.line(name));
      return name + 1;
    case "WORK":
      return readWorkFile(reader, "DEFINE WORK FILE", what);
    case "PRINTER":
      return readPrinter(reader, "DEFINE PRINTER", name);
    case "WINDOW":
    case "PROTOTYPE":
      return name + 1;
    default:
      return readSubroutine(reader, tokens.skip(what, "SUBROUTINE"));
  }
}

/** In a class: `METHOD name [ID n] IS subprogram`. */
function readMethod(reader: NaturalReader, index: number): number {
  const { tokens } = reader;
  if (reader.type !== "4") return index + 1;
  let next = reader.begin(index) + 1;
  if (tokens.at(next) === "OF") next = tokens.skip(next + 1, "INTERFACE") + 1;
  if (tokens.at(next) === "ID") next += 2;
  if (tokens.at(next) === "IS") reader.addNamed("call", "METHOD", next + 1);
  return next;
}

/** A class names data areas and copycode outside DEFINE DATA too. */
function readUsing(reader: NaturalReader, index: number): number {
  const clause = reader.type === "4" ? reader.tokens.at(index - 1) : "";
  if (clause === "INTERFACE") reader.addNamed("copycode", "INTERFACE USING", index + 1);
  else if (clause === "OBJECT" || clause === "LOCAL" || clause === "PARAMETER") {
    reader.addNamed("data-area", `${clause} USING`, index + 1);
  }
  return index + 1;
}

export const definitions: Statements = { DEFINE: readDefine, METHOD: readMethod, USING: readUsing };
