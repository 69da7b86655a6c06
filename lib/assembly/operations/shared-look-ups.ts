import type { Actor } from "@/lib/kernel/access/actor";
import type { Operation } from "@/lib/kernel/operations/operation";

const shared = new WeakMap<Actor, Map<string, Promise<unknown>>>();

/** The same actor for the reads of one page, which then look up their user and the site's rules once. */
export function forOnePage(actor: Actor): Actor {
  const reader = { ...actor };
  shared.set(reader, new Map());
  return reader;
}

/** What every operation needs to know first. A change always looks it up afresh. */
export function lookUp<Found>(
  actor: Actor,
  { effect }: Pick<Operation, "effect">,
  what: "user" | "site rules",
  load: () => Promise<Found>,
): Promise<Found> {
  const known = effect === "read" ? shared.get(actor) : undefined;
  const found = (known?.get(what) as Promise<Found> | undefined) ?? load();
  known?.set(what, found);
  return found;
}
