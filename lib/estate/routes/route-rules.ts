import type { Route } from "@/lib/estate/applications/find";
import type { EventOptions } from "@/lib/platform/vocabulary/event-options";
import { isDeployed, isEntrance, isWorkspace, type StatusType } from "@/lib/platform/vocabulary/status-types";
import { Refusal } from "@/lib/text/refusal";
import { archiveOptionsFault } from "./archive-routes";
import { kindOf, routeName } from "./route-kinds";
import { canInclude, workFileOptionsFault } from "./work-file-routes";

function holdsObjects(type: StatusType): boolean {
  return type === "control" || type === "external" || isWorkspace(type) || isDeployed(type);
}

/** Why no event can run on this route, even though it may have a path. */
export function routeFault(route: Route): Refusal | undefined {
  const { from, to } = route;
  if (kindOf(route).oldVersions) return undefined;
  if (from.id !== to.id && holdsObjects(from.type) && (holdsObjects(to.type) || to.type === "retire"))
    return undefined;
  if (
    kindOf(route).name === "alignment" ||
    (isEntrance(from.type) && (to.type === "control" || isDeployed(to.type)))
  )
    return undefined;
  return new Refusal(
    "invalid",
    "route-not-runnable",
    `Paceline cannot run events on ${routeName(route)}. It moves objects between two different development, maintenance, control, test, production or external statuses, from those to RETIRE, between CONTROL and ARCHIVE, from CONTROL to itself, and from an incorporation or neighbour status to control, test or production.`,
    "to",
  );
}

export function optionsFault(route: Route, options: EventOptions): Refusal | undefined {
  const fault = archiveOptionsFault(route, options) ?? workFileOptionsFault(route, options);
  if (fault) return fault;
  if (options.job && kindOf(route).oldVersions)
    return new Refusal(
      "invalid",
      "option-not-for-route",
      `An event on ${routeName(route)} runs no job: Paceline writes and reads archives itself. Leave JOB out.`,
      "options.job",
    );
  if (options.jobParameters && !options.job)
    return new Refusal(
      "invalid",
      "option-needs-another",
      "Parameters are for a job. Choose one, or leave them out.",
      "options.jobParameters",
    );
  if (
    options.expandStatus &&
    options.expandStatus !== route.from.name &&
    (isDeployed(route.from.type) || kindOf(route).removes)
  ) {
    return new Refusal(
      "invalid",
      "option-not-for-route",
      `An event on ${routeName(route)} takes only what ${route.from.name} holds, so it cannot expand from ${options.expandStatus}.`,
      "options.expandStatus",
    );
  }
  if (
    options.catalog !== "default" &&
    kindOf(route).name !== "alignment" &&
    route.from.type !== "neighbour"
  ) {
    return new Refusal(
      "invalid",
      "option-not-for-route",
      `CAT is for an alignment or an event from a neighbour status, and ${routeName(route)} is neither. Leave it out.`,
      "options.catalog",
    );
  }
  if (options.driftOf && !(route.from.type === "control" && route.to.type === "maintenance")) {
    return new Refusal(
      "invalid",
      "option-not-for-route",
      `Drifted files can be taken only by an event from CONTROL to a maintenance status, not on ${routeName(route)}.`,
      "options.driftOf",
    );
  }
  if (options.transfer === "include" && !canInclude(route)) {
    return new Refusal(
      "invalid",
      "option-not-for-route",
      `An event on ${routeName(route)} cannot include a work file: only one from development or incorporation can. Use copy.`,
      "options.transfer",
    );
  }
  if (options.transfer !== "move" || isWorkspace(route.from.type) || route.from.type === "test")
    return undefined;
  return new Refusal(
    "invalid",
    "option-not-for-route",
    `Objects cannot be moved out of ${route.from.name}: only development, maintenance and test give theirs up. Use copy.`,
    "options.transfer",
  );
}
