import type { Reference, ReferenceKind, Use } from "../scan";
import type { ScanBuilder } from "../scan-builder";
import { hasPlaceholder, leadingName, unqualified } from "../spelling";
import { Assignments } from "./assignments";
import type { Tokens } from "./tokens";

/** Reads the statement whose keyword is at `index`, and says where to go on. */
export type Statement<Reader> = (reader: Reader, index: number) => number;

/** What a pass over tokens works with, in any language. */
export class TokenReader {
  readonly assignments: Assignments;

  constructor(
    readonly tokens: Tokens,
    readonly builder: ScanBuilder,
  ) {
    this.assignments = new Assignments(tokens);
  }

  /** A reference to what the token itself names, be it a word or a literal. */
  named(kind: ReferenceKind, method: string, index: number, use?: Use): Reference {
    const { tokens } = this;
    const text = tokens.isLiteral(index) || tokens.isNumber(index) ? leadingName(tokens.written(index)) : "";
    const name = text || (tokens.isWord(index) ? tokens.at(index) : "");
    const reference: Reference = { kind, method, name, line: tokens.line(index) };
    if (use) reference.use = use;
    if (hasPlaceholder(name)) reference.dynamic = reference.template = true;
    return reference;
  }

  addNamed(kind: ReferenceKind, method: string, index: number, use?: Use): void {
    this.builder.add(this.named(kind, method, index, use));
  }

  /** A reference to what an operand holds: a literal, or a message's number, is the name, and a word is a variable. */
  operand(kind: ReferenceKind, method: string, index: number, use?: Use): Reference {
    const reference = this.named(kind, method, index, use);
    if (this.tokens.isLiteral(index)) return reference;
    if (this.tokens.isNumber(index)) return kind === "error-number" ? reference : { ...reference, name: "" };
    const { template, ...variable } = reference;
    return { ...variable, name: unqualified(reference.name), dynamic: true };
  }

  addOperand(kind: ReferenceKind, method: string, index: number, use?: Use): void {
    this.builder.add(this.operand(kind, method, index, use));
  }
}
