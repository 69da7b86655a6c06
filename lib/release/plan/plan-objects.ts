import type { Event } from "@/lib/estate/event-records/event";
import { type Database, expectRows } from "@/lib/platform/runtime/database";
import type { PlanOutcome } from "./event-kind";
import { expandSelection } from "./expand-selection";
import { matchEventList } from "./match-event-list";
import type { Origin } from "./origin";
import { planOneRange, writePlan } from "./plan-entries";
import { resolveList } from "./resolve-list";
import { unknownEntriesFault } from "./unknown-entries";

/** The plan of an event that moves objects, each in one version. */
export async function planObjects(tx: Database, event: Event, origin: Origin): Promise<PlanOutcome> {
  const inRange = await planOneRange(tx, event);
  if (inRange > 0) return { count: inRange, emptyRanges: [] };
  const { list, matches } = await matchEventList(tx, event, origin);
  const { selected, unknown, emptyRanges } = resolveList(list, matches);
  if (unknown.length > 0) throw await unknownEntriesFault(event, origin, unknown);
  await origin.store([...selected.values()]);
  await expandSelection(tx, event, origin, selected);
  await expectRows(tx, selected.size);
  const objects = [...selected.values()];
  await writePlan(tx, event, (await origin.settle?.(objects)) ?? objects);
  return { count: selected.size, emptyRanges };
}
