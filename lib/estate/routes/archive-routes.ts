import type { Route } from "@/lib/estate/applications/find";
import type { EventOptions } from "@/lib/platform/vocabulary/event-options";
import { Refusal } from "@/lib/text/refusal";

/** "retire" takes versions out of ARCHIVE, and "purge" takes old ones out of CONTROL. */
export type ArchiveWork = "archive" | "restore" | "retire" | "purge";

/** What an event on this route does with old versions. Such an event has a plan and a run of its own kind. */
export function archiveWork({
  from,
  to,
  retiresVersions,
}: Pick<Route, "from" | "to"> & { retiresVersions?: boolean }): ArchiveWork | undefined {
  if (retiresVersions) return "purge";
  if (from.type === "control" && to.type === "archive") return "archive";
  if (from.type !== "archive") return undefined;
  return to.type === "control" ? "restore" : to.type === "retire" ? "retire" : undefined;
}

export function archiveOptionsFault(
  route: Route,
  { archiveEvent, expand }: EventOptions,
): Refusal | undefined {
  if (archiveEvent && route.from.type !== "archive")
    return new Refusal(
      "invalid",
      "ARCEVENT is for an event from ARCHIVE. Leave it out.",
      "options.archiveEvent",
    );
  if (expand === "none" || !archiveWork(route)) return undefined;
  return new Refusal(
    "invalid",
    "An event to or from ARCHIVE takes only what its list names, so it cannot expand.",
    "options.expand",
  );
}
