import type { Route, Status } from "@/lib/estate/applications/find";
import { isEntrance, isWorkspace } from "@/lib/platform/vocabulary/status-types";
import type { Event } from "@/lib/estate/event-records/event";

export function retires(route: Route): boolean {
  return route.to.type === "retire";
}

/** The status whose holdings the event changes: for a retirement, that is its origin. */
export function targetOf(route: Route): Status {
  return retires(route) ? route.from : route.to;
}

/** CONTROL to CONTROL: versions are built again with the latest subordinates. */
export function aligns(route: Route): boolean {
  return route.from.type === "control" && route.to.type === "control";
}

/** The event makes versions of the files that it takes. Every other event takes versions as CONTROL has them. */
export function takesFiles(route: Route): boolean {
  const { type } = route.from;
  return (isWorkspace(type) || isEntrance(type) || type === "external" || aligns(route)) && !retires(route);
}

/** Its files come from the origin's location, where they may change after validation. */
export function readsLocation(event: Event): boolean {
  const { type } = event.from;
  return (
    (isWorkspace(type) || type === "incorporation") && !retires(event) && event.options.transfer !== "include"
  );
}

export function routeName({ from, to }: Pick<Route, "from" | "to">): string {
  return `${from.name} → ${to.name}`;
}
