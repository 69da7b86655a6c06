type Cell = string | number | null | undefined;

/** A spreadsheet runs a cell that starts with one of these, even in quotes, unless an apostrophe comes first. */
const FORMULA = /^(?:\s*[=+\-@＝＋－＠]|[\t\r])/;

function cell(value: Cell): string {
  const text = typeof value === "string" && FORMULA.test(value) ? `'${value}` : String(value ?? "");
  // Semicolons and tabs separate cells in some countries' spreadsheets.
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** RFC 4180, with a line of headings. */
export function toCsv<Row>(rows: readonly Row[], columns: Record<string, (row: Row) => Cell>): string {
  const cells = Object.values(columns);
  return [Object.keys(columns), ...rows.map((row) => cells.map((valueOf) => valueOf(row)))]
    .map((line) => `${line.map(cell).join(",")}\r\n`)
    .join("");
}
