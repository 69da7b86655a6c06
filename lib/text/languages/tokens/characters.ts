export const TAB = 9;
export const SPACE = 32;
export const DOUBLE_QUOTE = 34;
export const QUOTE = 39;
export const OPEN = 40;
export const CLOSE = 41;
export const STAR = 42;
export const PLUS = 43;
export const COMMA = 44;
export const HYPHEN = 45;
export const SLASH = 47;
export const GREATER = 62;

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

export function isLetter(code: number): boolean {
  return (code | 32) >= 97 && (code | 32) <= 122;
}

/** The offset of the line break that ends the line, or of the end of the text. */
export function endOfLine(text: string, position: number): number {
  const end = text.indexOf("\n", position);
  return end < 0 ? text.length : end;
}

export function skipBlanks(text: string, position: number, limit: number): number {
  while (position < limit && text.charCodeAt(position) <= SPACE) position++;
  return position;
}

export function skipNonBlanks(text: string, position: number, limit: number): number {
  while (position < limit && text.charCodeAt(position) > SPACE) position++;
  return position;
}

/** The offset after the closing quote, or -1 if there is none before the limit. A doubled quote closes nothing. */
export function endOfLiteral(text: string, start: number, limit: number): number {
  const quote = text.charCodeAt(start);
  for (let position = start + 1; position < limit; position++) {
    if (text.charCodeAt(position) !== quote) continue;
    if (++position === limit || text.charCodeAt(position) !== quote) return position;
  }
  return -1;
}

/** The physical line of an offset. It counts from the top, so it is for rare use. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let end = endOfLine(text, 0); end < offset; end = endOfLine(text, end + 1)) line++;
  return line;
}
