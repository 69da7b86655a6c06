import { type Change, changesOfSymbols } from "./find-changes";

const LINE_FEED = 10;

export function countLines(bytes: Buffer, most = Infinity): number {
  let count = 0;
  for (let at = 0; at < bytes.length && count < most; count++)
    at = bytes.indexOf(LINE_FEED, at) + 1 || bytes.length;
  return count;
}

/** The lines of a file, with their line ends. Each takes 4 bytes of memory beside the file, and no string. */
export class ByteLines {
  readonly length: number;
  /** Where each line starts, and then where the file ends. */
  readonly starts: Int32Array;

  constructor(readonly bytes: Buffer) {
    this.length = countLines(bytes);
    this.starts = new Int32Array(this.length + 1);
    for (let line = 0, at = 0; line < this.length;)
      this.starts[++line] = at = bytes.indexOf(LINE_FEED, at) + 1 || bytes.length;
  }

  line(at: number): Buffer {
    return this.bytes.subarray(this.starts[at], this.starts[at + 1]);
  }

  /** Only the last line can lack its end. */
  isEnded(at: number): boolean {
    return at < this.length - 1 || this.bytes.at(-1) === LINE_FEED;
  }
}

/** What `findChanges` gives for the same lines as strings. */
export function findByteChanges(before: ByteLines, after: ByteLines): Change[] {
  // A hash table of the first line with each text. Lines are numbered from 1, through `before` and on through `after`.
  const firsts = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * (before.length + after.length) + 1)));
  const symbols = new Int32Array(before.length + after.length);
  // With a fixed seed, somebody could write a file whose lines all have one hash.
  const seed = (Math.random() * 2 ** 32) | 0;
  let count = 0;

  const isLine = (number: number, bytes: Buffer, start: number, end: number): boolean => {
    const lines = number > before.length ? after : before;
    const line = number - 1 - (number > before.length ? before.length : 0);
    let at = lines.starts[line] as number;
    if ((lines.starts[line + 1] as number) - at !== end - start) return false;
    while (start < end) if (bytes[start++] !== lines.bytes[at++]) return false;
    return true;
  };
  const number = ({ bytes, starts, length }: ByteLines, offset: number): Int32Array => {
    for (let line = 0; line < length; line++) {
      const start = starts[line] as number;
      const end = starts[line + 1] as number;
      let slot = hashOf(bytes, start, end, seed) & (firsts.length - 1);
      while (firsts[slot] !== 0 && !isLine(firsts[slot] as number, bytes, start, end))
        slot = (slot + 1) & (firsts.length - 1);
      const first = firsts[slot] as number;
      symbols[offset + line] = first === 0 ? count++ : (symbols[first - 1] as number);
      if (first === 0) firsts[slot] = offset + line + 1;
    }
    return symbols.subarray(offset, offset + length);
  };
  const old = number(before, 0);
  const knownBefore = count;
  return changesOfSymbols(old, number(after, before.length), knownBefore);
}

function hashOf(bytes: Buffer, start: number, end: number, seed: number): number {
  let hash = seed;
  for (let at = start; at < end; at++) {
    hash = Math.imul(hash ^ (bytes[at] as number), 0x5bd1e995);
    hash ^= hash >>> 15;
  }
  return hash;
}
