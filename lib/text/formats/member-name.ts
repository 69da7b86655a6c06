/** An entry's name, made fit for a member of a partitioned data set. */
export function memberNameFor(source: string): string {
  return source
    .replace(/[^A-Z0-9#$@]/g, "")
    .replace(/^(?![A-Z#$@])/, "F")
    .slice(0, 8);
}
