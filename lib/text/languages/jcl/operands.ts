import { CLOSE, COMMA, OPEN, QUOTE } from "../tokens/characters";

/** Where the operand that starts at `position` ends: at a comma outside quotes and parentheses. */
function endOfOperand(operands: string, position: number): number {
  let depth = 0;
  let inLiteral = false;
  for (; position < operands.length; position++) {
    const code = operands.charCodeAt(position);
    if (code === QUOTE) inLiteral = !inLiteral;
    else if (inLiteral) continue;
    else if (code === OPEN) depth++;
    else if (code === CLOSE) depth--;
    else if (code === COMMA && depth <= 0) break;
  }
  return position;
}

export function splitOperands(operands: string): string[] {
  const parts: string[] = [];
  for (let start = 0, end: number; start < operands.length; start = end + 1) {
    end = endOfOperand(operands, start);
    parts.push(operands.slice(start, end));
  }
  return parts;
}

/** The value of `KEYWORD=value`, where `prefix` is the keyword with its equals sign. */
export function valueOf(operands: string[], prefix: string): string | undefined {
  for (const operand of operands) if (operand.startsWith(prefix)) return operand.slice(prefix.length);
  return undefined;
}

export function splitAssignment(operand: string): [name: string, value: string] {
  const equals = operand.indexOf("=");
  return equals < 0 ? ["", operand] : [operand.slice(0, equals), operand.slice(equals + 1)];
}
