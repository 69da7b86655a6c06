export type Cell = string | number | boolean | null | undefined;

/** Columns under headings, or the one line `empty`. */
export function table<Row>(
  rows: readonly Row[],
  columns: Record<string, (row: Row) => Cell>,
  empty: string,
): string {
  if (rows.length === 0) return empty;
  const cells = Object.values(columns);
  const lines = [
    Object.keys(columns),
    ...rows.map((row) => cells.map((cell) => String(cell(row) ?? "-").replace(/\s*\n\s*/g, " "))),
  ];
  const widths = cells.map((_, column) =>
    lines.reduce((widest, line) => Math.max(widest, line[column]?.length ?? 0), 0),
  );
  return lines
    .map((line) =>
      line
        .map((text, column) => text.padEnd(widths[column] ?? 0))
        .join("  ")
        .trimEnd(),
    )
    .join("\n");
}

/** A line for each fact that has a value. */
export function facts(values: Record<string, Cell>): string {
  const shown = Object.entries(values).filter(
    ([, value]) => value !== null && value !== undefined && value !== "",
  );
  const width = Math.max(...shown.map(([label]) => label.length));
  return shown.map(([label, value]) => `${label.padEnd(width)}  ${value}`).join("\n");
}

export function sections(...parts: (string | false)[]): string {
  return parts.filter(Boolean).join("\n\n");
}

export function shortTime(iso: string | null): string | null {
  return iso && `${iso.slice(0, 10)} ${iso.slice(11, 19)}Z`;
}

export function saved({ name }: { name: string }): string {
  return `${name} is saved.`;
}

export function purged({ name }: { name: string }): string {
  return `${name} is purged.`;
}

/** Rows as lines, in columns. */
export function aligned(rows: string[][]): string[] {
  const widths = (rows[0] ?? []).map((_, at) =>
    rows.reduce((widest, row) => Math.max(widest, row[at]?.length ?? 0), 0),
  );
  return rows.map((row) =>
    row
      .map((cell, at) => cell.padEnd(widths[at] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}

/** As `facts`, for a deck's output, where a value may be a list. */
export function factLines(facts: Record<string, unknown>): string[] {
  const shown = Object.entries(facts).map(([label, value]) => [label, [value ?? []].flat().join(", ")]);
  return aligned(shown.filter(([, value]) => value !== ""));
}
