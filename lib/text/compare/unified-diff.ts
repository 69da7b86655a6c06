import { ByteLines, findByteChanges } from "./byte-lines";
import { type Change, USUAL_CONTEXT } from "./find-changes";

/** A patch is given in pieces of about this many bytes. */
const PIECE = 100_000;
const NO_LINE_END = Buffer.from("\n\\ No newline at end of file\n");
const [SAME, REMOVED, ADDED] = [Buffer.from(" "), Buffer.from("-"), Buffer.from("+")];

/** The hunks of a unified diff. They turn `before` into `after` exactly. */
export function unifiedHunks(before: string, after: string): string {
  return Buffer.concat([...hunkPieces(Buffer.from(before), Buffer.from(after))]).toString();
}

/** The same for two files, in pieces. Each piece is made when it is asked for. */
export function* hunkPieces(before: Buffer, after: Buffer, context = USUAL_CONTEXT): Generator<Buffer> {
  const [old, fresh] = [new ByteLines(before), new ByteLines(after)];
  let parts: Buffer[] = [];
  let size = 0;
  function* add(sign: Buffer, lines: ByteLines, start: number, end: number): Generator<Buffer> {
    for (let at = start; at < end; at++) {
      const line = lines.line(at);
      parts.push(sign, line);
      if (!lines.isEnded(at)) parts.push(NO_LINE_END);
      if ((size += line.length + 1) < PIECE) continue;
      yield Buffer.concat(parts);
      [parts, size] = [[], 0];
    }
  }
  for (const changes of intoHunks(findByteChanges(old, fresh), context)) {
    const [first, last] = [changes[0], changes.at(-1)] as [Change, Change];
    const above = Math.min(context, first.beforeStart);
    const below = Math.min(context, old.length - last.beforeEnd);
    const oldRange = range(first.beforeStart - above, last.beforeEnd + below);
    const freshRange = range(first.afterStart - above, last.afterEnd + below);
    parts.push(Buffer.from(`@@ -${oldRange} +${freshRange} @@\n`));
    let done = first.beforeStart - above;
    for (const { beforeStart, beforeEnd, afterStart, afterEnd } of changes) {
      yield* add(SAME, old, done, beforeStart);
      yield* add(REMOVED, old, beforeStart, (done = beforeEnd));
      yield* add(ADDED, fresh, afterStart, afterEnd);
    }
    yield* add(SAME, old, done, done + below);
  }
  if (parts.length > 0) yield Buffer.concat(parts);
}

/** Changes share a hunk when the lines shown around them meet. */
function* intoHunks(changes: readonly Change[], context: number): Generator<Change[]> {
  let start = 0;
  for (const [at, { beforeEnd }] of changes.entries())
    if ((changes[at + 1]?.beforeStart ?? Infinity) - beforeEnd > 2 * context)
      yield changes.slice(start, (start = at + 1));
}

/** An empty range is named by the line before it. */
function range(start: number, end: number): string {
  const count = end - start;
  return count === 1 ? `${start + 1}` : `${start + Math.min(count, 1)},${count}`;
}
