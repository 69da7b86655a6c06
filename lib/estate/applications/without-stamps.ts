type Stamp = "id" | "revision" | "addedBy" | "addedAt" | "modifiedBy" | "modifiedAt";

/** What a copy takes over from a record. */
export function withoutStamps<Row extends Record<Stamp, unknown>>(row: Row): Omit<Row, Stamp> {
  const { id, revision, addedBy, addedAt, modifiedBy, modifiedAt, ...rest } = row;
  return rest;
}
