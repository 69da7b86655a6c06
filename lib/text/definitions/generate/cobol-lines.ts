// Fixed format: text in columns 8 to 72.

const MARGIN = 72;
const AREA_B = 11;
const FIGURATIVE = /^(?:ZERO(?:S|ES)?|(?:SPACE|HIGH-VALUE|LOW-VALUE|QUOTE|NULL)S?)$/;

/** Some compilers count columns in bytes of UTF-8. */
function widthOf(text: string): number {
  return /^[ -~]*$/.test(text) ? text.length : new TextEncoder().encode(text).length;
}

export function commentLine(text: string): string {
  return `      * ${text}`;
}

/** A documented value as a literal. What is none already is taken as text. */
export function literalOf(
  value: string,
  { literalDelimiter, decimalCharacter }: { literalDelimiter: string; decimalCharacter: string },
): string[] {
  if (/^ALL \S/.test(value))
    return ["ALL", ...literalOf(value.slice(4), { literalDelimiter, decimalCharacter })];
  if (FIGURATIVE.test(value)) return [value];
  if (/^[+-]?(?:\d+|\d*[.,]\d+(?:E[+-]?\d+)?)$/.test(value))
    return [value.replace(/[.,]/, decimalCharacter === "comma" ? "," : ".")];
  const [, prefix = "", quoted = ""] = /^(N?X|[NGZ])?('(?:[^']|'')*'|"(?:[^"]|"")*")$/.exec(value) ?? [];
  const [was, quote] = [quoted.charAt(0), literalDelimiter === "double" ? '"' : "'"];
  const text = quoted ? quoted.slice(1, -1).replaceAll(was + was, was) : value;
  return [text === "" ? "SPACE" : prefix + quote + text.replaceAll(quote, quote + quote) + quote];
}

/** A literal runs to the margin and goes on after a dash. A line may not end between two quotes, so such a line starts further right. */
function continued(literal: string): string[] {
  const quote = literal.charAt(literal.search(/['"]/));
  const lines: string[] = [];
  for (let rest = literal; ;) {
    const [lead, opening] = lines.length === 0 ? ["", ""] : ["      -", quote];
    let taken = MARGIN - AREA_B - opening.length;
    if (widthOf(rest) <= taken) return [...lines, lead.padEnd(AREA_B) + opening + rest];
    const width = (): number => widthOf(rest.slice(0, taken));
    while (
      taken > 2 &&
      (width() > MARGIN - AREA_B - opening.length || rest[taken - 1] === quote || rest[taken] === quote)
    )
      taken--;
    lines.push(lead.padEnd(MARGIN - width() - opening.length) + opening + rest.slice(0, taken));
    rest = rest.slice(taken);
  }
}

/** One data entry: its level and name at `indent`, and its clauses in a column where there is room. */
export function entryLines(indent: number, head: string, words: readonly string[]): string[] {
  const lines = [" ".repeat(Math.min(indent, MARGIN - 2 - head.length)) + head];
  for (const [at, word] of words.entries()) {
    const text = at === words.length - 1 ? `${word}.` : word;
    const line = at === 0 ? (lines.pop() as string).padEnd(42) : (lines.pop() as string);
    const width = widthOf(text);
    if (widthOf(line) + 1 + width <= MARGIN) lines.push(`${line} ${text}`);
    else if (width <= MARGIN - AREA_B)
      lines.push(line.trimEnd(), " ".repeat(Math.max(AREA_B, Math.min(43, MARGIN - width))) + text);
    else lines.push(line.trimEnd(), ...continued(text));
  }
  return words.length > 0 ? lines : [`${lines[0]}.`];
}
