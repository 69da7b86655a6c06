import { groupBy } from "./group-by";
import type { ObjectTypes } from "./object-types";

interface Total {
  label: string;
  saved: number;
  cataloged: number;
}

/** MIGLOAD's statistics: sources and loadables by type, then in all. */
export function loadTotals(
  objects: readonly { type: string; saved: boolean; cataloged: boolean }[],
  types: ObjectTypes,
): Total[] {
  const total = (label: string, some: typeof objects): Total => ({
    label,
    saved: some.filter(({ saved }) => saved).length,
    cataloged: some.filter(({ cataloged }) => cataloged).length,
  });
  const byType = Array.from(
    groupBy(objects, ({ type }) => type),
    ([type, some]) => total(types.get(type).label, some),
  );
  return [...byType.sort((a, b) => (a.label < b.label ? -1 : 1)), total("Total", objects)];
}
