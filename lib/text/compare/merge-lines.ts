import { type Change, findChanges } from "./find-changes";

// This merge is built on the diff that Compare uses. node-diff3 takes no other diff than its own, and knows no line
// numbers.

export type Party = "base" | "mine" | "theirs";
export type Three<Value> = Record<Party, Value>;

/** From, and up to but not including. */
export type Span = [start: number, end: number];

/** The same stretch of all three texts. "both" is a stretch that the two changed alike. */
export interface Region extends Three<Span> {
  changedBy: "neither" | "mine" | "theirs" | "both" | "conflict";
}

interface Edit extends Change {
  by: "mine" | "theirs";
}

/**
 * Changes that merely touch are independent, unlike in diff3. Two insertions at one place have no order, though, and
 * an insertion that the neighbouring change repeats would come out twice.
 */
function collide(first: Edit, second: Edit, texts: Three<readonly string[]>): boolean {
  if (first.by === second.by || second.beforeStart > first.beforeEnd) return false;
  if (second.beforeStart < first.beforeEnd) return true;
  const inserts = [first, second].filter(({ beforeStart, beforeEnd }) => beforeStart === beforeEnd).length;
  if (inserts !== 1) return inserts === 2;
  const [one = [], other = []] = [first, second].map((edit) =>
    texts[edit.by].slice(edit.afterStart, edit.afterEnd),
  );
  const repeated = new Set(one);
  return other.some((line) => /\w/.test(line) && repeated.has(line));
}

/** Cuts two texts that have no known base. Nothing tells an addition from a removal, so each difference is a conflict. */
export function opposeLines(mine: readonly string[], theirs: readonly string[]): Region[] {
  const regions: Region[] = [];
  const reached = { mine: 0, theirs: 0 };
  const advance = (changedBy: Region["changedBy"], mineEnd: number, theirEnd: number): void => {
    if (mineEnd === reached.mine && theirEnd === reached.theirs) return;
    regions.push({
      changedBy,
      base: [0, 0],
      mine: [reached.mine, mineEnd],
      theirs: [reached.theirs, theirEnd],
    });
    Object.assign(reached, { mine: mineEnd, theirs: theirEnd });
  };
  for (const { beforeStart, beforeEnd, afterStart, afterEnd } of findChanges(mine, theirs)) {
    advance("both", beforeStart, afterStart);
    advance("conflict", beforeEnd, afterEnd);
  }
  advance("both", mine.length, theirs.length);
  return regions;
}

/** Cuts three texts into regions, in order and without gaps. */
export function mergeLines(texts: Three<readonly string[]>): Region[] {
  const edits = (["mine", "theirs"] as const)
    .flatMap((by) => findChanges(texts.base, texts[by]).map((change): Edit => ({ ...change, by })))
    .sort((a, b) => a.beforeStart - b.beforeStart || a.beforeEnd - b.beforeEnd);
  const regions: Region[] = [];
  const reached = { base: 0, mine: 0, theirs: 0 };
  const advance = (baseEnd: number, group: readonly Edit[]): Three<Span> => {
    const length = baseEnd - reached.base;
    const spanOf = (party: Party): Span => {
      const growth = group
        .filter(({ by }) => by === party)
        .reduce((sum, edit) => sum + edit.afterEnd - edit.afterStart - edit.beforeEnd + edit.beforeStart, 0);
      return [reached[party], (reached[party] += length + growth)];
    };
    return { base: spanOf("base"), mine: spanOf("mine"), theirs: spanOf("theirs") };
  };
  const keepUpTo = (baseEnd: number): void => {
    if (baseEnd > reached.base) regions.push({ changedBy: "neither", ...advance(baseEnd, []) });
  };

  for (let at = 0; at < edits.length;) {
    const first = edits[at++] as Edit;
    const group = [first];
    let furthest = first;
    for (let next = edits[at]; next && collide(furthest, next, texts); next = edits[++at]) {
      group.push(next);
      if (next.beforeEnd > furthest.beforeEnd) furthest = next;
    }
    keepUpTo(first.beforeStart);
    const spans = advance(furthest.beforeEnd, group);
    const [mine, theirs] = [texts.mine.slice(...spans.mine), texts.theirs.slice(...spans.theirs)];
    const alike = mine.length === theirs.length && mine.every((line, index) => line === theirs[index]);
    regions.push({ changedBy: group.length === 1 ? first.by : alike ? "both" : "conflict", ...spans });
  }
  keepUpTo(texts.base.length);
  return regions;
}
