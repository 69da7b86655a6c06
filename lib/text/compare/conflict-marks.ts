/** As git writes them in its diff3 style, which merge tools know. */
export const conflictMarks = { mine: "<<<<<<<", base: "|||||||", theirs: "=======", end: ">>>>>>>" };

const MARK = /^(?:(?:<{7}|\|{7}|>{7})(?: .*)?|={7}\s*)$/;

export type Choice = "mine" | "theirs" | "both";

/** The indexes of its marks among the lines. Without a base part, `base` is `theirs`. */
export type Conflict = Record<keyof typeof conflictMarks, number>;

/** The conflicts that still have their marks. */
export function findConflicts(lines: readonly string[]): Conflict[] {
  const conflicts: Conflict[] = [];
  let open: Partial<Conflict> = {};
  for (const [at, line] of lines.entries()) {
    const mark = MARK.test(line) && line.slice(0, 7);
    const { mine, base, theirs } = open;
    if (mark === conflictMarks.mine) open = { mine: at };
    else if (mark === conflictMarks.base) open = { mine, base: at };
    else if (mark === conflictMarks.theirs) open.theirs ??= at;
    else if (mark === conflictMarks.end && mine !== undefined && theirs !== undefined) {
      conflicts.push({ mine, base: base ?? theirs, theirs, end: at });
      open = {};
    }
  }
  return conflicts;
}

/** The lines that are marks, whole conflict or not. A source may have had such a line all along. */
export function findMarks(lines: readonly string[], sources: readonly string[]): number[] {
  const own = new Set(sources.flatMap((text) => text.split("\n").filter((line) => MARK.test(line))));
  return lines.flatMap((line, at) => (MARK.test(line) && !own.has(line) ? at : []));
}

/** The text with these of its conflicts settled. */
export function resolveConflicts(text: string, conflicts: readonly Conflict[], choice: Choice): string {
  const lines = text.split("\n");
  const parts: string[][] = [];
  let done = 0;
  for (const { mine, base, theirs, end } of conflicts) {
    parts.push(lines.slice(done, mine));
    if (choice !== "theirs") parts.push(lines.slice(mine + 1, base));
    if (choice !== "mine") parts.push(lines.slice(theirs + 1, end));
    done = end + 1;
  }
  return [...parts, lines.slice(done)].flat().join("\n");
}
