import { parseRange } from "@/lib/text/formats/names";
import { formatListEntry, isClause, type ListEntry } from "@/lib/text/formats/object-list";
import { objectKey } from "@/lib/estate/objects/object-contents";
import { Refusal } from "@/lib/text/refusal";
import type { Match, Selected } from "./selection";

export interface Resolved {
  /** By `objectKey`. */
  selected: Map<string, Selected>;
  /** Ranges that cover nothing. */
  emptyRanges: string[];
  /** Single names that are not there, or all entries if nothing is. */
  unknown: ListEntry[];
}

/** Settles the matches of the event's list to one choice per object. A single name wins over a range. */
export function resolveList(list: readonly ListEntry[], matches: readonly Match[]): Resolved {
  const entries = list.map((entry) => ({
    entry,
    text: formatListEntry(entry),
    exact: isExact(entry),
    used: false,
  }));
  const entryOf = (match: Match): (typeof entries)[number] =>
    entries[match.entry] as (typeof entries)[number];
  const chosen = new Map<string, Match>();
  for (const match of matches) {
    entryOf(match).used = true;
    const key = objectKey(match);
    const earlier = chosen.get(key);
    if (
      earlier &&
      entryOf(earlier).exact === entryOf(match).exact &&
      earlier.version?.id !== match.version?.id
    ) {
      throw new Refusal(
        "invalid",
        "versions-clash",
        `${entryOf(earlier).text} and ${entryOf(match).text} ask for different versions of ${match.name}. Keep one of them.`,
        "list",
      );
    }
    const wins = !earlier || (entryOf(match).exact && (!entryOf(earlier).exact || match.named));
    if (wins) chosen.set(key, match);
  }

  const unused = entries.filter((entry) => !entry.used);
  const unknown = unused.filter(({ exact }) => exact || chosen.size === 0).map(({ entry }) => entry);
  const selected = new Map<string, Selected>();
  for (const [key, match] of chosen) {
    const { exact, text } = entryOf(match);
    selected.set(key, Object.assign(match, { reason: exact ? "listed" : `listed as ${text}` }));
  }
  return { selected, unknown, emptyRanges: unused.map((entry) => entry.text) };
}

export function isExact(entry: ListEntry): boolean {
  return !isClause(entry) && parseRange(entry.name).kind === "exact";
}
