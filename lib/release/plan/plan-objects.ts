import type { Event } from "@/lib/estate/event-records/event";
import { type Database, expectRows } from "@/lib/platform/runtime/database";
import { nextTurn } from "@/lib/platform/runtime/pauser";
import type { PlanOutcome } from "./event-kind";
import { expandSelection } from "./expand-selection";
import { matchEventList } from "./match-event-list";
import type { Origin } from "./origin";
import { planBaseline } from "./plan-baseline";
import { planOneRange, writeFileEntries, writeVersionEntries } from "./plan-entries";
import { resolveList } from "./resolve-list";
import type { Selected } from "./selection";
import { keepToMessages } from "./single-messages";
import { unknownEntriesFault } from "./unknown-entries";

type WriteEntries = (tx: Database, event: Event, selected: readonly Selected[]) => Promise<void>;

async function planList(
  tx: Database,
  event: Event,
  origin: Origin,
  write: WriteEntries,
): Promise<PlanOutcome> {
  const { list, matches } = await matchEventList(tx, event, origin);
  await nextTurn();
  const { selected, unknown, emptyRanges } = resolveList(list, matches);
  if (unknown.length > 0) throw await unknownEntriesFault(event, origin, unknown);
  await origin.store([...selected.values()]);
  await expandSelection(tx, event, origin, selected);
  await expectRows(tx, selected.size);
  const objects = [...selected.values()];
  const settled = (await origin.settle?.(objects)) ?? objects;
  await write(tx, event, await keepToMessages(tx, event, matches, settled));
  return { count: selected.size, emptyRanges };
}

/** The plan of an event that makes versions of files. */
export function planFiles(tx: Database, event: Event, origin: Origin): Promise<PlanOutcome> {
  return planList(tx, event, origin, (...given) => writeFileEntries(...given, origin.held));
}

/** The plan of an event that takes one existing version of each object. */
export async function planVersions(tx: Database, event: Event, origin: Origin): Promise<PlanOutcome> {
  if (event.baseline) return planBaseline(tx, event);
  const count = await planOneRange(tx, event);
  return count > 0 ? { count, emptyRanges: [] } : planList(tx, event, origin, writeVersionEntries);
}
