// A filter has one bit set for each run of four characters in a source, so a source that lacks a bit of a text cannot
// hold that text. Filters are stored: whoever changes how they are made must empty their table.

const RUN = 4;
/** More would rule out few more sources. */
const MOST_TESTS = 24;
/** Case is folded, and all beyond ASCII is one letter, so a filter serves every kind of scan. */
const FOLDED = Uint8Array.from({ length: 128 }, (_, code) =>
  String.fromCharCode(code).toUpperCase().charCodeAt(0),
);

const extend = (run: number, code: number): number =>
  (run << 8) | (code < 128 ? (FOLDED[code] as number) : 128);
const hashOf = (run: number): number => Math.imul(run ^ (run >>> 15), 0x9e3779b1) >>> 8;

/** About a bit for each character, numbered as Postgres's get_bit does. Its size is a power of two. */
export function filterOf(text: string): Uint8Array {
  const bits = new Uint8Array(2 ** Math.min(20, Math.max(5, Math.round(Math.log2(text.length / 10)))));
  const mask = bits.length * 8 - 1;
  for (let at = 0, run = 0; at < text.length; at++) {
    run = extend(run, text.charCodeAt(at));
    const bit = hashOf(run) & mask;
    (bits[bit >> 3] as number) |= 1 << (bit & 7);
  }
  return bits;
}

/** The bits, modulo a filter's size, that a source must have to hold this text. A short text has none. */
export function bitsOf(text: string): number[] {
  const bits = new Set<number>();
  for (let at = 0, run = 0; at < text.length; at++) {
    run = extend(run, text.charCodeAt(at));
    if (at >= RUN - 1) bits.add(hashOf(run));
  }
  return [...bits].slice(0, MOST_TESTS);
}
