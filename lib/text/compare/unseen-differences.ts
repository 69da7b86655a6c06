export interface ComparedSource {
  path: string;
  hash: string;
  codePage: string;
  /** With "\n" line ends. Null where it cannot be shown. */
  text: string | null;
  loadable: string | null;
  lineEnds?: string | null;
}

/** What differs between two sources although no line of their diff shows it. */
export function unseenDifferences(before: ComparedSource, after: ComparedSource): string[] {
  const notes: string[] = [];
  if (before.path !== after.path) notes.push(`The file moves from ${before.path} to ${after.path}.`);
  if (before.loadable !== after.loadable)
    notes.push(`The loadable ${!before.loadable ? "is new" : after.loadable ? "differs" : "is gone"}.`);
  const sameText = before.text !== null && before.text === after.text;
  if (before.codePage !== after.codePage) {
    notes.push(
      `${sameText ? "The text is the same. " : ""}The code page changes from ${before.codePage} to ${after.codePage}.`,
    );
  } else if (before.lineEnds && after.lineEnds && before.lineEnds !== after.lineEnds) {
    notes.push(
      `${sameText ? "The text is the same. " : ""}The line ends change from ${before.lineEnds} to ${after.lineEnds}.`,
    );
  } else if (sameText && before.hash !== after.hash) {
    notes.push(
      "The text is the same, but the bytes differ: in line ends, a byte order mark or an end-of-file mark.",
    );
  }
  if (before.text && after.text && before.text.endsWith("\n") !== after.text.endsWith("\n"))
    notes.push(`The last line ${after.text.endsWith("\n") ? "gains" : "loses"} its line end.`);
  return notes;
}
