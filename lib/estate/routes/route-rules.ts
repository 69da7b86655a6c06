import type { Route } from "@/lib/estate/applications/find";
import { isDeployed, isEntrance, isWorkspace, type StatusType } from "@/lib/platform/vocabulary/status-types";
import { archiveOptionsFault, archiveWork } from "./archive-routes";
import { canInclude, workFileOptionsFault } from "./work-file-routes";
import { Refusal } from "@/lib/text/refusal";
import type { EventOptions } from "@/lib/platform/vocabulary/event-options";
import { aligns, retires, routeName } from "./route-kinds";

function holdsObjects(type: StatusType): boolean {
  return type === "control" || type === "external" || isWorkspace(type) || isDeployed(type);
}

/** Why no event can run on this route, even though it may have a path. */
export function routeFault(route: Route): Refusal | undefined {
  const { from, to } = route;
  if (archiveWork(route)) return undefined;
  if (from.id !== to.id && holdsObjects(from.type) && (holdsObjects(to.type) || to.type === "retire"))
    return undefined;
  if (aligns(route) || (isEntrance(from.type) && (to.type === "control" || isDeployed(to.type))))
    return undefined;
  return new Refusal(
    "invalid",
    `Paceline cannot run events on ${routeName(route)}. It moves objects between two different development, maintenance, control, test, production or external statuses, from those to RETIRE, between CONTROL and ARCHIVE, from CONTROL to itself, and from an incorporation or neighbour status to control, test or production.`,
    "to",
  );
}

export function optionsFault(route: Route, options: EventOptions): Refusal | undefined {
  const fault = archiveOptionsFault(route, options) ?? workFileOptionsFault(route, options);
  if (fault) return fault;
  if (options.job && archiveWork(route))
    return new Refusal(
      "invalid",
      `An event on ${routeName(route)} runs no job: Paceline writes and reads archives itself. Leave JOB out.`,
      "options.job",
    );
  if (options.jobParameters && !options.job)
    return new Refusal(
      "invalid",
      "Parameters are for a job. Choose one, or leave them out.",
      "options.jobParameters",
    );
  if (
    options.expandStatus &&
    options.expandStatus !== route.from.name &&
    (isDeployed(route.from.type) || retires(route))
  ) {
    return new Refusal(
      "invalid",
      `An event on ${routeName(route)} takes only what ${route.from.name} holds, so it cannot expand from ${options.expandStatus}.`,
      "options.expandStatus",
    );
  }
  if (options.catalog !== "default" && !aligns(route) && route.from.type !== "neighbour") {
    return new Refusal(
      "invalid",
      `CAT is for an alignment or an event from a neighbour status, and ${routeName(route)} is neither. Leave it out.`,
      "options.catalog",
    );
  }
  if (options.driftOf && !(route.from.type === "control" && route.to.type === "maintenance")) {
    return new Refusal(
      "invalid",
      `Drifted files can be taken only by an event from CONTROL to a maintenance status, not on ${routeName(route)}.`,
      "options.driftOf",
    );
  }
  if (options.transfer === "include" && !canInclude(route)) {
    return new Refusal(
      "invalid",
      `An event on ${routeName(route)} cannot include a work file: only one from development or incorporation can. Use copy.`,
      "options.transfer",
    );
  }
  if (options.transfer !== "move" || isWorkspace(route.from.type) || route.from.type === "test")
    return undefined;
  return new Refusal(
    "invalid",
    `Objects cannot be moved out of ${route.from.name}: only development, maintenance and test give theirs up. Use copy.`,
    "options.transfer",
  );
}
