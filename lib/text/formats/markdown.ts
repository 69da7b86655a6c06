/**
 * Text that reads as itself within a line or a table cell of Markdown. It starts no markup, link, tag or entity, and has
 * no line break or control character.
 */
export function markdownText(text: string): string {
  return text
    .replace(/[\s\p{Cc}\u202A-\u202E\u2066-\u2069]+/gu, " ")
    .trim()
    .replace(/[\\`*[\]<>|&~$#!]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|:(?=\/\/)|(?<=www)\./giu, "\\$&");
}

/** Whether the text is an address on the web, with nothing in it that could end a link. */
export function isWebAddress(text: string): boolean {
  return /^https?:\/\/[\w.~:/?#@%+=&,;-]+$/i.test(text);
}

/** A link if the text is a web address, and else the text. */
export function markdownAddress(text: string): string {
  return isWebAddress(text) ? `<${text}>` : markdownText(text);
}

/** By heading, what a row has in that column. It must be Markdown already. */
export type MarkdownColumns<Row> = Record<string, (row: Row) => string>;

const line = (cells: string[]): string => `| ${cells.join(" | ")} |`;

export function markdownTable<Row>(all: readonly Row[], columns: MarkdownColumns<Row>): string {
  const headings = Object.keys(columns);
  return `${line(headings)}\n${line(headings.map(() => "---"))}${markdownRows(all, columns)}`;
}

/** Further rows of a table, each after a line end. */
export function markdownRows<Row>(some: readonly Row[], columns: MarkdownColumns<Row>): string {
  const cells = Object.values(columns);
  return some.map((row) => `\n${line(cells.map((cell) => cell(row)))}`).join("");
}
