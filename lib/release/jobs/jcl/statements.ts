import { splitAssignment, splitOperands } from "@/lib/text/languages/jcl/operands";
import { Refusal } from "@/lib/text/refusal";

// The cross-reference's reader makes the best of anything, in upper case. What is to be run must be read exactly.

export const LAST_COLUMN = 71;
const LITERAL_RESUMES = 15;

export interface Statement {
  line: number;
  lastLine: number;
  name: string;
  operation: string;
  /** Joined over continuation lines, without remarks, and in upper case outside apostrophes. */
  operands: string;
  /** In-stream data, which starts on the line after `lastLine`. */
  data?: string[];
}

export function jclError(line: number, cause: string): Refusal {
  return new Refusal("invalid", "bad-jcl", `Line ${line} of the JCL: ${cause}.`, "text");
}

export function unquote(value: string): string {
  return /^'.*'$/.test(value) ? value.slice(1, -1).replaceAll("''", "'") : value;
}

export function keywordsOf(operands: string): Map<string, string> {
  const assigned = splitOperands(operands).filter((operand) => /^[A-Z0-9#$@.]+=/.test(operand));
  return new Map(assigned.map(splitAssignment));
}

/** A job's statements, up to the null statement. Data that no DD announces is SYSIN, as it is for JES. */
export function readStatements(text: string): Statement[] {
  const lines = text.replace(/\n$/, "").split("\n");
  const statements: Statement[] = [];
  let at = 0;
  const card = (): string => (lines[at] ?? "").slice(0, LAST_COLUMN);

  const continuation = (what: string): string => {
    const line = at;
    while (card().startsWith("//*")) at++;
    const next = card();
    if (!/^\/\/ +\S/.test(next)) throw jclError(line, `${what}, but no line continues it`);
    at++;
    return next;
  };
  const readOperands = (first: string): string => {
    let [operands, rest, quoted] = ["", first, false];
    for (;;) {
      for (const character of rest) {
        if (character === " " && !quoted) break;
        if (character === "'") quoted = !quoted;
        operands += quoted ? character : character.toUpperCase();
      }
      if (quoted) {
        operands += " ".repeat(LAST_COLUMN - Math.min(LAST_COLUMN, lines[at - 1]?.length ?? 0));
        const next = continuation("an apostrophe is left open");
        if (next.slice(2, LITERAL_RESUMES).trim())
          throw jclError(at, "text in apostrophes goes on in column 16");
        rest = next.slice(LITERAL_RESUMES);
      } else if (operands.endsWith(",")) {
        const next = continuation("it ends in a comma");
        if (!next.slice(2, LITERAL_RESUMES + 1).trim())
          throw jclError(at, "a continuation starts in columns 4 to 16");
        rest = next.slice(2).trimStart();
      } else return operands;
    }
  };
  const readCondition = (first: string): string => {
    for (let rest = first.toUpperCase(), before = ""; ;) {
      const end = rest.search(/(?<=^|[ )])THEN(?: |$)/);
      if (end >= 0) return (before + rest.slice(0, end)).trim();
      before += `${rest} `;
      rest = continuation("IF has no THEN").slice(2).toUpperCase();
    }
  };
  const readData = (delimiter: string | undefined, endsAtStatement: boolean): string[] => {
    const start = at;
    for (; at < lines.length; at++) {
      if (endsAtStatement && card().startsWith("//")) break;
      if (card().startsWith(delimiter ?? "/*")) return lines.slice(start, at++);
    }
    if (delimiter && at >= lines.length)
      throw jclError(start, `no line starts with the delimiter ${delimiter}`);
    return lines.slice(start, at);
  };

  while (at < lines.length) {
    const [first, line] = [card(), at + 1];
    if (first.trimEnd() === "//") break;
    if (!first.trim() || first.startsWith("//*") || first.startsWith("/*")) at++;
    else if (!first.startsWith("//"))
      statements.push({
        line,
        lastLine: at,
        name: "SYSIN",
        operation: "DD",
        operands: "*",
        data: readData(undefined, true),
      });
    else {
      at++;
      const [, name = "", written = "", rest = ""] = /^\/\/([^ ]*) *([^ ]*) *(.*)$/s.exec(first) ?? [];
      const operation = written.toUpperCase();
      const remarkOnly = ["ELSE", "ENDIF", "PEND"].includes(operation);
      const operands = operation === "IF" ? readCondition(rest) : remarkOnly ? "" : readOperands(rest);
      const statement: Statement = { line, lastLine: at, name: name.toUpperCase(), operation, operands };
      const [source] = splitOperands(operands);
      if (operation === "DD" && (source === "*" || source === "DATA")) {
        const delimiter = keywordsOf(operands).get("DLM");
        statement.data = readData(delimiter && unquote(delimiter), source === "*");
      }
      statements.push(statement);
    }
  }
  return statements;
}
