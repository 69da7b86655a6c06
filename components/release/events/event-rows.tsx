import type { ReactNode } from "react";
import type { EventSummary } from "@/components/primitives/operations/views";
import { ZonedTime } from "@/components/shared/labels/zoned-time";
import { applicationAddress, eventAddress } from "@/components/primitives/site/addresses";
import { Link } from "@/components/primitives/ui/link";
import { Time } from "@/components/primitives/ui/time";
import { counted } from "@/lib/text/formats/counted";
import { EventState } from "./event-state";
import { Route } from "./route";

export function EventRows({ events }: { events: EventSummary[] }): ReactNode {
  return (
    <ul className="divide-y">
      {events.map((event) => (
        <li key={event.name} className="flex items-start gap-3 px-4 py-2.5 hover:bg-canvas">
          <div className="min-w-0 flex-1">
            <Link
              href={eventAddress(event.name)}
              className="line-clamp-2 w-fit wrap-anywhere hover:underline"
            >
              <span className="mr-1 font-medium text-accent">{event.name}</span> {event.description}
            </Link>
            <div className="mt-0.5 flex flex-wrap gap-x-3 text-xs text-muted">
              <Link href={applicationAddress(event.application)} className="font-medium hover:underline">
                {event.application}
              </Link>
              <Route from={event.from} to={event.to} />
              {event.objectCount > 0 && <span>{counted(event.objectCount, "object")}</span>}
              <span>by {event.addedBy}</span>
              {event.waits && event.schedule && <ZonedTime {...event.schedule} />}
              {event.emergency && (
                <span className="font-medium text-warn">
                  Emergency release{event.review ? "" : ", to review"}
                </span>
              )}
            </div>
          </div>
          <div className="flex flex-col items-end gap-0.5 text-xs text-muted">
            <EventState event={event} />
            <Time at={event.undoneAt ?? event.endedAt ?? event.modifiedAt ?? event.addedAt} />
          </div>
        </li>
      ))}
    </ul>
  );
}
