type Cell = string | number | boolean | null | undefined;

/** A name or a comment must not be able to steer the terminal. */
export function plain(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, "\uFFFD");
}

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

export function tell(message: string): void {
  console.error(plain(message));
}

export function saved({ name }: { name: string }): string {
  return `${name} is saved.`;
}

export function purged({ name }: { name: string }): string {
  return `${name} is purged.`;
}
