import type { ReferenceKind, Use } from "../scan";
import { COMPUTED } from "../tokens/assignments";
import type { TokenReader } from "../tokens/token-reader";

interface Command {
  options: Record<string, ReferenceKind | undefined>;
  use?: Use;
}

const program: Command = { options: { PROGRAM: "call" } };
const screen: Command = { options: { MAP: "map", MAPSET: "map-set" } };
const transaction: Command = { options: { TRANSID: "transaction" } };
const file = (use: Use): Command => ({ options: { FILE: "data-file", DATASET: "data-file" }, use });

/** Only these commands name a target. In ASSIGN or INQUIRE, PROGRAM is an answer or a question. */
const commands = new Map<string, Command>([
  ["LINK", program],
  ["XCTL", program],
  ["LOAD", program],
  ["HANDLE", program],
  ["SEND", screen],
  ["RECEIVE", screen],
  ["START", transaction],
  ["RETURN", transaction],
  ["RUN", transaction],
  ["READ", file("read")],
  ["READNEXT", file("read")],
  ["READPREV", file("read")],
  ["STARTBR", file("read")],
  ["WRITE", file("update")],
  ["REWRITE", file("update")],
  ["DELETE", file("delete")],
]);

export function readCics(reader: TokenReader, start: number, end: number): void {
  const { tokens } = reader;
  const verb = tokens.at(start);
  const command = commands.get(verb);
  const method = verb === "HANDLE" ? "HANDLE ABEND" : command === screen ? `${verb} MAP` : verb;
  for (let index = start + 1; index < end; index++) {
    if (!tokens.is(index + 1, "(")) continue;
    const option = tokens.at(index);
    const kind = command?.options[option];
    if (kind) reader.addOperand(kind, method, index + 2, command?.use);
    else if (verb === "ASSIGN" || option === "INTO") reader.assignments.add(index + 2, COMPUTED);
  }
}
