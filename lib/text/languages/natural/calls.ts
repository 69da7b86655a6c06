import type { Reference, ReferenceKind } from "../scan";
import { isMemberName, storableText } from "../spelling";
import { SUBROUTINE_NAME_LENGTH } from "./definitions";
import type { NaturalReader, Statements } from "./reader";
import { programOfCommand } from "./system-commands";

/** A statement of the form `KEYWORD [variant] target`, where the variant is part of the method. */
function call(...variants: string[]): Statements[string] {
  return (reader, index) => {
    const { tokens } = reader;
    const next = tokens.skip(reader.begin(index), "INTERFACE4");
    const hasVariant = variants.includes(tokens.at(next));
    const target = hasVariant ? next + 1 : next;
    reader.addOperand(
      "call",
      hasVariant ? `${reader.statement} ${tokens.at(next)}` : reader.statement,
      target,
    );
    return target;
  };
}

function readPerform(reader: NaturalReader, index: number): number {
  const target = reader.begin(index);
  if (reader.tokens.keyword(target) === "BREAK") return target;
  const reference = reader.named("subroutine", "PERFORM", target);
  reference.name = reference.name.slice(0, SUBROUTINE_NAME_LENGTH);
  reader.builder.add(reference);
  return target + 1;
}

function readInclude(reader: NaturalReader, index: number): number {
  const { tokens } = reader;
  const reference = reader.named("copycode", "INCLUDE", reader.begin(index));
  const isParameter = (at: number): boolean =>
    tokens.isLiteral(at) || (tokens.line(at) === tokens.line(at - 1) && /^&\d+&$/.test(tokens.at(at)));
  let next = index + 2;
  for (; isParameter(next); next++) (reference.arguments ??= []).push(storableText(tokens.written(next)));
  reader.builder.add(reference);
  reader.includes = true;
  return next;
}

/** The program that a command line starts. It is nothing for a system command. */
function commandTarget(reader: NaturalReader, method: string, index: number): Reference {
  const reference = reader.operand("call", method, index);
  if (!reference.dynamic) reference.name = programOfCommand(reader.tokens.value(index)) ?? "";
  return reference;
}

function readStack(reader: NaturalReader, index: number): number {
  const next = reader.tokens.skip(reader.begin(index), "TOP");
  if (reader.tokens.at(next) !== "COMMAND") return next;
  reader.builder.add(commandTarget(reader, "STACK COMMAND", next + 1));
  return next + 1;
}

/** `SET KEY PF4 = 'NAME'` runs a command, which a program may equally take as its input. */
export function readKeyAssignment(reader: NaturalReader, operand: number): void {
  if (!reader.tokens.isLiteral(operand)) return;
  const reference = commandTarget(reader, "SET KEY", operand);
  if (isMemberName(reference.name)) reader.builder.add({ ...reference, tentative: true });
}

function target(reader: NaturalReader, kind: ReferenceKind, method: string, index: number): number {
  reader.addOperand(kind, method, index);
  return index;
}

function readOpen(reader: NaturalReader, index: number): number {
  const { tokens } = reader;
  const what = reader.begin(index);
  if (tokens.at(what) === "DIALOG") return target(reader, "dialog", "OPEN DIALOG", what + 1);
  if (tokens.at(what) !== "CONVERSATION") return what;
  let next = tokens.skip(what + 1, "USING", "SUBPROGRAMS", "SUBPROGRAM");
  do reader.addOperand("call", "OPEN CONVERSATION", next++);
  while (tokens.isLiteral(next));
  return next;
}

function readSend(reader: NaturalReader, index: number): number {
  const next = reader.begin(index);
  if (reader.tokens.at(next) === "EVENT") return target(reader, "event", "SEND EVENT", next + 1);
  return target(reader, "method", "SEND METHOD", reader.tokens.skip(next, "METHOD"));
}

function readCreate(reader: NaturalReader, index: number): number {
  const { tokens } = reader;
  const next = reader.begin(index);
  if (tokens.at(next) !== "OBJECT") return next;
  return target(
    reader,
    "class",
    "CREATE OBJECT",
    tokens.skip(tokens.skipParentheses(next + 2), "OF", "CLASS"),
  );
}

function readProcess(reader: NaturalReader, index: number): number {
  const { tokens } = reader;
  const what = reader.begin(index);
  if (tokens.at(what) !== "PAGE") return what;
  const next = tokens.skipParentheses(what + 1);
  if (tokens.at(next) === "USING") return target(reader, "adapter", "PROCESS PAGE USING", next + 1);
  // PROCESS PAGE UPDATE has nothing to do with the database.
  return tokens.skip(next, "UPDATE");
}

export const calls: Statements = {
  CALLNAT: call(),
  CALLDBPROC: call(),
  CALL: call("FILE", "LOOP"),
  FETCH: call("RETURN", "REPEAT"),
  RUN: call("REPEAT"),
  PERFORM: readPerform,
  INCLUDE: readInclude,
  STACK: readStack,
  OPEN: readOpen,
  SEND: readSend,
  CREATE: readCreate,
  PROCESS: readProcess,
};
