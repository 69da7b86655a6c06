import type { ReactNode } from "react";
import { ObjectLink } from "@/components/shared/labels/object-link";
import { typeLabel } from "@/components/shared/labels/type-label";
import type { EventDetails, PlanEntry } from "@/components/primitives/operations/views";

/** One version in the plan of an event to or from ARCHIVE, or that retires old versions. Nothing in it changes, so it has no diff. */
export function ArchiveEntry({ event, entry }: { event: EventDetails; entry: PlanEntry }): ReactNode {
  const { name, type, version, reason } = entry;
  return (
    <li
      aria-label={`${name} version ${version}`}
      className="flex flex-wrap items-center gap-x-3 border-t px-4 py-2 text-sm first:border-t-0"
    >
      <ObjectLink application={event.application} object={{ name, type, version }} />
      <span className="text-muted">{typeLabel(type)}</span>
      {reason !== "listed" && <span className="text-xs text-muted">{reason}</span>}
      <span className="ml-auto tabular-nums">Version {version}</span>
    </li>
  );
}
