import { words } from "../spelling";
import { CLEARED, COMPUTED } from "../tokens/assignments";
import { STAR } from "../tokens/characters";
import { readKeyAssignment } from "./calls";
import { forEach, type NaturalReader, type Statements } from "./reader";

const operators = new Set(words("+ - * /"));
const assignsWithEquals = new Set(words("ASSIGN COMPUTE FOR UPDATE STORE"));
const RESOURCE_ATTRIBUTE = "BITMAP-FILE-NAME";

/** The token at `index` if it is the whole of an expression, else COMPUTED. */
function plainSource({ tokens }: NaturalReader, index: number): number {
  const isOperand = tokens.isLiteral(index) || tokens.isWord(index);
  return isOperand && !operators.has(tokens.keyword(tokens.skipParentheses(index + 1))) ? index : COMPUTED;
}

function addResource(reader: NaturalReader, source: number): void {
  const reference = reader.operand("resource", RESOURCE_ATTRIBUTE, source);
  if (!reference.dynamic) reference.name = reader.tokens.value(source).replaceAll(" ", "_");
  // With a folder, it is a file outside the library.
  if (!/[/\\]/.test(reference.name)) reader.builder.add(reference);
}

/** Some system variables and attributes name an object or a message by being given a value. */
function assign(reader: NaturalReader, target: number, source: number): void {
  const { tokens } = reader;
  reader.modify(target, source);
  if (source < 0) return;
  if (tokens.initial(target) === STAR) {
    const name = tokens.at(target);
    if (name === "*ERROR-TA" || name === "*STARTUP") reader.addOperand("call", name, source);
    const isNumber = name === "*ERROR-NR" || name === "*ERROR";
    if (isNumber && tokens.integer(source) !== 0) reader.addOperand("error-number", "*ERROR-NR", source);
  } else if (tokens.end(target) - tokens.start(target) > RESOURCE_ATTRIBUTE.length) {
    if (tokens.at(target).endsWith(`.${RESOURCE_ATTRIBUTE}`)) addResource(reader, source);
  }
}

/** Reads any word that is no keyword: a function's name, or a variable that is read or modified. */
export function readName(reader: NaturalReader, index: number): number {
  const { tokens } = reader;
  if (!tokens.isName(index) || tokens.is(index + 1, ".")) return index + 1;
  if (tokens.is(index + 1, "(") && tokens.is(index + 2, "<")) {
    reader.addNamed("function", "FUNCTION", index);
    return index + 1;
  }
  const next = tokens.skipParentheses(index + 1);
  if (tokens.is(next, ":") && tokens.is(next + 1, "=")) {
    reader.begin(index);
    assign(reader, index, plainSource(reader, next + 2));
  } else if (tokens.is(next, "=") && reader.depth === 0 && assignsWithEquals.has(reader.statement)) {
    assign(reader, index, plainSource(reader, next + 1));
  } else if (reader.depth === reader.receivingDepth) assign(reader, index, reader.source);
  else reader.read(index);
  return index + 1;
}

/** DELETE, REPLACE or TRANSLATE: the examined field changes. */
export function readExamineAction(reader: NaturalReader, index: number): number {
  if (reader.statement !== "EXAMINE") return index + 1;
  let field = reader.firstOperand;
  while (field < index && !reader.tokens.isName(field)) field++;
  reader.modify(field, COMPUTED);
  reader.statement = "";
  return index + 1;
}

function readMove(reader: NaturalReader, index: number): number {
  const { tokens } = reader;
  const next = reader.begin(index);
  if (tokens.keyword(next) === "BY") return next + 2;
  if (tokens.keyword(tokens.skipParentheses(next + 1)) === "TO") reader.source = next;
  return next;
}

function receiveIn(...statements: string[]): Statements[string] {
  return (reader, index) => {
    if (statements.includes(reader.statement)) reader.receive();
    return index + 1;
  };
}

function beginReceiving(reader: NaturalReader, index: number, source = COMPUTED): number {
  const next = reader.begin(index);
  reader.receive();
  reader.source = source;
  return next;
}

function stopReceiving(reader: NaturalReader, index: number): number {
  reader.receivingDepth = -1;
  return index + 1;
}

/** `(AD=MI)` holds no names. */
function skipSessionParameter(reader: NaturalReader, index: number): number {
  const { tokens } = reader;
  if (!tokens.is(index + 1, "=") || !tokens.touchesNext(index)) return index + 1;
  return tokens.isWord(index + 2) ? index + 3 : index + 2;
}

export const operands: Statements = {
  ...forEach(words("REPLACE TRANSLATE"), readExamineAction),
  ...forEach(words("WITH VALUES"), (reader, index) =>
    reader.statement === "INPUT" ? index + 1 : stopReceiving(reader, index),
  ),
  ...forEach(words("AD AL CD DF EM ES FL IP IS LS NL PM PS SG ZP"), skipSessionParameter),
  ...forEach(words("SUBSTRING SUBSTR"), (reader, index) => {
    if (reader.depth === reader.receivingDepth) reader.modify(index + 2, COMPUTED);
    return index + 1;
  }),
  "(": (reader, index) => {
    reader.depth++;
    return index + 1;
  },
  ")": (reader, index) => {
    if (reader.depth > 0) reader.depth--;
    return index + 1;
  },
  "=": (reader, index) => {
    if (reader.statement === "SET" && reader.tokens.at(reader.firstOperand) === "KEY") {
      readKeyAssignment(reader, index + 1);
    }
    return index + 1;
  },
  [RESOURCE_ATTRIBUTE]: (reader, index) => {
    if (reader.tokens.is(index + 1, "=")) addResource(reader, index + 2);
    return index + 1;
  },
  MOVE: readMove,
  RESET: (reader, index) => beginReceiving(reader, index, CLEARED),
  EXAMINE: (reader, index) => {
    reader.hasPattern = false;
    return reader.begin(index);
  },
  MULTIPLY: beginReceiving,
  GIVING: beginReceiving,
  BY: stopReceiving,
  TO: receiveIn("MOVE", "ADD", "COMPRESS"),
  INTO: receiveIn("MOVE", "COMPRESS", "SEPARATE", "DIVIDE", "SELECT"),
};
