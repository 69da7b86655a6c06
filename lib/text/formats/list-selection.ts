import { inRange, parseRange } from "./names";
import { isClause, type ListEntry, parseListEntry } from "./object-list";
import type { ObjectTypes } from "./object-types";

// The tick boxes and the pasted list are two views of one text: PAC's object list.

export interface Listed {
  name: string;
  type: string;
}

/** With more objects than this, "all of them" is written as a range. */
export const LARGE = 50;

interface Line {
  text: string;
  /** Undefined for a select clause, and for a line that cannot be read. Both stay as typed, for validation. */
  entry: ListEntry | undefined;
}

function linesOf(list: string, types: ObjectTypes): Line[] {
  return list
    .split("\n")
    .filter((text) => text.trim() !== "")
    .map((text) => {
      try {
        const entry = parseListEntry(text, 0, types);
        return { text, entry: isClause(entry) ? undefined : entry };
      } catch {
        return { text, entry: undefined };
      }
    });
}

/** Gives a test for whether these lines take an object. Names are looked up, since there may be thousands. */
function coverOf(lines: Line[]): (object: Listed) => boolean {
  const entries = lines.flatMap(({ entry }) => entry ?? []);
  const exact = new Set(entries.map(({ name, type }) => `${name},${type}`));
  const ranges = entries
    .map(({ name, type }) => ({ ...parseRange(name), type }))
    .filter(({ kind }) => kind !== "exact");
  return ({ name, type }) =>
    exact.has(`${name},${type}`) ||
    exact.has(`${name},*`) ||
    ranges.some((range) => (range.type === "*" || range.type === type) && inRange(range, name));
}

export function selectedBy(list: string, types: ObjectTypes): (object: Listed) => boolean {
  return coverOf(linesOf(list, types));
}

/** The list with one object added or removed. Undefined where a range takes it, which only all the objects can spell out. */
export function withOne(list: string, object: Listed, on: boolean, types: ObjectTypes): string | undefined {
  if (on) return withObjects(list, [object], [], types);
  const taking = linesOf(list, types).filter((line) => coverOf([line])(object));
  const isPlain = taking.every(({ entry }) => entry?.name === object.name && entry.type === object.type);
  return isPlain ? withoutObjects(list, [object], [object], types) : undefined;
}

export function withObjects(list: string, added: Listed[], all: Listed[], types: ObjectTypes): string {
  const lines = linesOf(list, types);
  const covered = coverOf(lines);
  const fresh = new Set(added.filter((object) => !covered(object)));
  if (all.length > LARGE && all.every((object) => fresh.has(object) || covered(object))) {
    const particular = lines.filter(({ entry }) => !entry || entry.version || entry.status);
    return ["*,*", ...particular.map(({ text }) => text)].join("\n");
  }
  return [...lines.map(({ text }) => text), ...Array.from(fresh, ({ name, type }) => `${name},${type}`)].join(
    "\n",
  );
}

/** A range that covers a removed object is spelled out as the objects that remain of it. */
export function withoutObjects(list: string, removed: Listed[], all: Listed[], types: ObjectTypes): string {
  const gone = new Set(removed);
  const byName = new Map<string, Listed[]>();
  for (const object of all) byName.set(object.name, [...(byName.get(object.name) ?? []), object]);
  return linesOf(list, types)
    .flatMap((line) => {
      const { entry, text } = line;
      if (!entry) return text;
      const exact = parseRange(entry.name).kind === "exact";
      const covered = (exact ? (byName.get(entry.name) ?? []) : all).filter(coverOf([line]));
      if (!covered.some((object) => gone.has(object))) return text;
      const which = entry.version ?? entry.status;
      return covered
        .filter((object) => !gone.has(object))
        .map(({ name, type }) => `${name},${type}${which ? `,${which}` : ""}`);
    })
    .join("\n");
}
