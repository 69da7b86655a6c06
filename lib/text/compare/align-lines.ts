import { type Change, findChanges } from "./find-changes";
import type { IgnoreRules } from "./ignorable";
import { significantLines } from "./significant-lines";

export interface AlignedLine {
  kind: "same" | "removed" | "added";
  /** For a line that both sides have, as the second has it. */
  text: string;
  /** Its number on each side that has it, from 1. */
  before?: number;
  after?: number;
  /** It differs, or is on one side only, but in nothing that counts. */
  ignored?: boolean;
  /** As the first side has it, where an ignored difference makes that another text. */
  textBefore?: string;
}

export function splitLines(text: string): string[] {
  return text === "" ? [] : text.replace(/\n$/, "").split("\n");
}

export function isChange({ kind, ignored }: AlignedLine): boolean {
  return kind !== "same" && !ignored;
}

/** Every line of both sides, in order. In a change, the removed lines come first. */
export function alignLines(
  before: readonly string[],
  after: readonly string[],
  rules?: IgnoreRules,
): AlignedLine[] {
  const keys = rules?.ignore.length
    ? { before: significantLines(before, rules), after: significantLines(after, rules) }
    : undefined;
  const changes = keys ? changesThatCount(before, after, keys) : findChanges(before, after);
  const lines: AlignedLine[] = [];
  let [old, fresh] = [0, 0];
  const keepUpTo = (end: number): void => {
    while (old < end) {
      const [textBefore, text] = [before[old++] as string, after[fresh++] as string];
      const line: AlignedLine = { kind: "same", text, before: old, after: fresh };
      lines.push(textBefore === text ? line : { ...line, ignored: true, textBefore });
    }
  };
  const push = (line: AlignedLine, key: string | null | undefined): void =>
    void lines.push(key === null ? { ...line, ignored: true } : line);
  for (const { beforeStart, beforeEnd, afterEnd } of changes) {
    keepUpTo(beforeStart);
    for (; old < beforeEnd; old++)
      push({ kind: "removed", text: before[old] as string, before: old + 1 }, keys?.before[old]);
    for (; fresh < afterEnd; fresh++)
      push({ kind: "added", text: after[fresh] as string, after: fresh + 1 }, keys?.after[fresh]);
  }
  keepUpTo(before.length);
  return lines;
}

type Keys = Record<"before" | "after", readonly (string | null)[]>;

/** The lines that count are matched first, so that no run of comments can pull them apart. */
function changesThatCount(before: readonly string[], after: readonly string[], keys: Keys): Change[] {
  const [old, fresh] = [keys.before, keys.after].map((side) =>
    side.flatMap((key, at) => (key === null ? [] : [{ key, at }])),
  ) as [{ key: string; at: number }[], { key: string; at: number }[]];
  const changes: Change[] = [];
  let [beforeStart, afterStart] = [0, 0];
  const reach = (beforeEnd: number, afterEnd: number): void => {
    if (beforeEnd > beforeStart || afterEnd > afterStart) {
      // Between two matches, only lines that do not count can still be the same.
      const left = before
        .slice(beforeStart, beforeEnd)
        .map((line, at) => (keys.before[beforeStart + at] === null ? `=${line}` : "-"));
      const right = after
        .slice(afterStart, afterEnd)
        .map((line, at) => (keys.after[afterStart + at] === null ? `=${line}` : "+"));
      for (const change of findChanges(left, right)) {
        changes.push({
          beforeStart: beforeStart + change.beforeStart,
          beforeEnd: beforeStart + change.beforeEnd,
          afterStart: afterStart + change.afterStart,
          afterEnd: afterStart + change.afterEnd,
        });
      }
    }
    [beforeStart, afterStart] = [beforeEnd + 1, afterEnd + 1];
  };
  let [oldAt, freshAt] = [0, 0];
  const matchUpTo = (end: number): void => {
    while (oldAt < end) reach(old[oldAt++]?.at as number, fresh[freshAt++]?.at as number);
  };
  for (const change of findChanges(
    old.map(({ key }) => key),
    fresh.map(({ key }) => key),
  )) {
    matchUpTo(change.beforeStart);
    [oldAt, freshAt] = [change.beforeEnd, change.afterEnd];
  }
  matchUpTo(old.length);
  reach(before.length, after.length);
  return changes;
}
