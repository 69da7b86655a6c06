import type { Route } from "@/lib/estate/applications/find";
import type { EventOptions } from "@/lib/platform/vocabulary/event-options";
import { Refusal } from "@/lib/text/refusal";
import { kindOf } from "./route-kinds";

export function archiveOptionsFault(
  route: Route,
  { archiveEvent, expand }: EventOptions,
): Refusal | undefined {
  if (archiveEvent && route.from.type !== "archive")
    return new Refusal(
      "invalid",
      "option-not-for-route",
      "ARCEVENT is for an event from ARCHIVE. Leave it out.",
      "options.archiveEvent",
    );
  if (expand === "none" || !kindOf(route).oldVersions) return undefined;
  return new Refusal(
    "invalid",
    "option-not-for-route",
    "An event to or from ARCHIVE takes only what its list names, so it cannot expand.",
    "options.expand",
  );
}
