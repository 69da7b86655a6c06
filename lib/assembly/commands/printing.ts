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

/** A line for each fact that has a value. */
export function factLines(facts: Record<string, unknown>): string[] {
  const shown = Object.entries(facts).map(([label, value]) => [label, [value ?? []].flat().join(", ")]);
  return aligned(shown.filter(([, value]) => value !== ""));
}
