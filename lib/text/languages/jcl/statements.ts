import type { ScanBuilder } from "../scan-builder";
import { COMMA, endOfLine, QUOTE, skipBlanks, skipNonBlanks, SLASH, SPACE, STAR } from "../tokens/characters";

/** Columns, counted from 0. */
const RIGHT_MARGIN = 71;
const DATA_MARGIN = 72;
const CONTINUED_LITERAL = 15;

export interface JclStatement {
  name: string;
  operation: string;
  /** In upper case, without remarks, and joined over continuation lines. */
  operands: string;
  line: number;
}

export interface DataLine {
  text: string;
  line: number;
}

/** Steps through a job's statements and in-stream data. */
export class JclStatements {
  /** Where the next line starts, and its number. */
  private position = 0;
  private line = 1;
  private inLiteral = false;

  constructor(
    private readonly text: string,
    private readonly builder: ScanBuilder,
  ) {}

  next(): JclStatement | undefined {
    const { text } = this;
    while (this.position < text.length) {
      const { position: start, line } = this;
      const isStatement = this.atStatement();
      const margin = this.advance(RIGHT_MARGIN);
      if (!isStatement) continue;
      const nameEnd = skipNonBlanks(text, start + 2, margin);
      const operationStart = skipBlanks(text, nameEnd, margin);
      const operationEnd = skipNonBlanks(text, operationStart, margin);
      const operation = text.slice(operationStart, operationEnd).toUpperCase();
      // What follows these is a condition or a remark, which may well hold an apostrophe.
      const hasOperands =
        operation !== "IF" && operation !== "ELSE" && operation !== "ENDIF" && operation !== "PEND";
      const operands = hasOperands ? this.readOperands(skipBlanks(text, operationEnd, margin), margin) : "";
      return { name: text.slice(start + 2, nameEnd), operation, operands, line };
    }
    return undefined;
  }

  /** Passes over in-stream data, and gives its lines if `keep` is set. `DD DATA` may hold JCL, which is not run. */
  readData(delimiter: string, endsAtStatement: boolean, keep: boolean): DataLine[] {
    const { text } = this;
    const lines: DataLine[] = [];
    while (this.position < text.length) {
      const { position: start, line } = this;
      if (endsAtStatement && this.atSlashes()) return lines;
      const margin = this.advance(DATA_MARGIN);
      const head =
        delimiter === "/*"
          ? text.startsWith(delimiter, start)
          : text.slice(start, start + delimiter.length).toUpperCase() === delimiter;
      if (head) return lines;
      if (keep) lines.push({ text: text.slice(start, margin).toUpperCase(), line });
    }
    if (delimiter !== "/*")
      this.builder.reportTruncated(this.line - 1, "the delimiter of its in-stream data");
    return lines;
  }

  private atSlashes(): boolean {
    return this.text.charCodeAt(this.position) === SLASH && this.text.charCodeAt(this.position + 1) === SLASH;
  }

  private atStatement(): boolean {
    return this.atSlashes() && this.text.charCodeAt(this.position + 2) !== STAR;
  }

  /** Moves to the next line, and says where the text of the one it leaves ends. */
  private advance(width: number): number {
    const end = endOfLine(this.text, this.position);
    const margin = Math.min(end, this.position + width);
    this.position = end + 1;
    this.line++;
    return margin;
  }

  private endOfOperands(position: number, margin: number): number {
    for (; position < margin; position++) {
      const code = this.text.charCodeAt(position);
      if (code === QUOTE) this.inLiteral = !this.inLiteral;
      else if (code <= SPACE && !this.inLiteral) break;
    }
    return position;
  }

  private readOperands(start: number, margin: number): string {
    const { text } = this;
    let operands = "";
    this.inLiteral = false;
    for (;;) {
      const line = this.line - 1;
      const end = this.endOfOperands(start, margin);
      operands += text.slice(start, end);
      if (!this.inLiteral && (end === start || text.charCodeAt(end - 1) !== COMMA)) break;
      while (this.atSlashes() && !this.atStatement()) this.advance(RIGHT_MARGIN);
      const next = this.position;
      if (!this.atSlashes() || text.charCodeAt(next + 2) !== SPACE) {
        if (this.inLiteral) this.builder.reportUnclosedLiteral(line);
        else if (next >= text.length) this.builder.reportTruncated(line, "the line that continues this one");
        break;
      }
      margin = this.advance(RIGHT_MARGIN);
      start = skipBlanks(
        text,
        next + 2,
        this.inLiteral ? Math.min(margin, next + CONTINUED_LITERAL) : margin,
      );
    }
    return operands.toUpperCase();
  }
}
