import type { Route } from "@/lib/estate/applications/find";
import type { EventOptions } from "@/lib/platform/vocabulary/event-options";
import { routeName } from "./route-kinds";
import { Refusal } from "@/lib/text/refusal";

/** An external status has no files here. What goes there, goes by a work file. */
export function writesWorkFile({ to, options }: Pick<Route, "to"> & { options: EventOptions }): boolean {
  return options.workFile || to.type === "external";
}

/** A work file can stand in for the files of these origins. */
export function canInclude({ from, to }: Pick<Route, "from" | "to">): boolean {
  return (from.type === "development" || from.type === "incorporation") && to.type !== "retire";
}

export function workFileOptionsFault(route: Route, { workFile }: EventOptions): Refusal | undefined {
  // An event to or from ARCHIVE has a file in any case, and PAC's decks say so.
  if (!workFile || route.to.type !== "retire") return undefined;
  return new Refusal(
    "invalid",
    "option-not-for-route",
    `An event on ${routeName(route)} delivers no objects, so it has no work file. Leave out WORKFILE,Y.`,
    "options.workFile",
  );
}
