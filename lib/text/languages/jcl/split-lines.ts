import { afterOperands, type LineParts, type Splitter, withoutCardNumber } from "../line-parts";
import { unquote } from "../spelling";
import { splitOperands, valueOf } from "./operands";
import { JclStatements } from "./statements";

type Role = "statement" | "operands" | "condition" | "verbatim";

/** By line number. A line that has none is a comment or is data. */
function rolesOf(lines: readonly string[]): Map<number, Role> {
  const roles = new Map<number, Role>();
  const statements = new JclStatements(lines.join("\n"), {
    isExact: false,
    fault() {},
    continued: (line, inLiteral) => roles.set(line, inLiteral ? "verbatim" : "operands"),
  });
  for (let statement, inCondition = false; (statement = statements.next());) {
    inCondition ||= statement.operation === "IF";
    roles.set(statement.line, inCondition ? "condition" : "statement");
    inCondition &&= !/\bTHEN\b/.test(lines[statement.line - 1] as string);
    const operands = splitOperands(statement.operands.toUpperCase());
    const delimiter = unquote(valueOf(operands, "DLM=") ?? "") || (operands[0] === "DATA" && "/*");
    if (!delimiter) continue;
    const first = statements.lastLine + 1;
    statements.readData(delimiter, false);
    for (let line = first; line <= statements.lastLine; line++) roles.set(line, "verbatim");
  }
  return roles;
}

function partsOf(text: string, role: Role | undefined): LineParts {
  if (!role && text.startsWith("//*")) return { code: "", comment: text };
  if (!role || role === "verbatim") return { code: text, verbatim: true };
  if (role === "condition") return { code: text };
  return afterOperands(text, role === "operands" ? /^\/\/ +/ : /^\/\/\S* +\S+ +/);
}

export const splitJcl: Splitter = (lines) => {
  const roles = rolesOf(lines);
  return lines.map((line, at) => {
    const { text, sequence } = withoutCardNumber(line);
    return { ...partsOf(text, roles.get(at + 1)), sequence };
  });
};
