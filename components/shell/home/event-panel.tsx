"use client";

import type { ReactNode } from "react";
import { EventRows } from "@/components/release/events/event-rows";
import { type EventView, eventViews } from "@/components/release/events/event-views";
import { useRead } from "@/components/primitives/operations/use-read";
import { withQuery } from "@/components/primitives/site/addresses";
import { Card } from "@/components/primitives/ui/card";
import { TextLink } from "@/components/primitives/ui/link";
import type { OutputOf } from "@/lib/assembly/operations/registry";

interface Props {
  view: EventView;
  limit: number;
  /** It is left out while it is empty. */
  rare?: boolean;
  /** What the server read, until the browser has read it again. */
  first: OutputOf<"event.list">;
}

/** The home page stays open all day, so its panels keep themselves up to date. */
export function EventPanel({ view, limit, rare, first }: Props): ReactNode {
  const { total, items } = useRead("event.list", { view, limit }, { every: 10_000 }).data ?? first;
  const { title, empty } = eventViews[view];
  if (rare && total === 0) return null;
  return (
    <Card
      title={title}
      note={total || undefined}
      actions={
        total > items.length && (
          <TextLink href={withQuery("/events", { view })} className="text-sm">
            Show all
          </TextLink>
        )
      }
    >
      {total > 0 ? <EventRows events={items} /> : <p className="px-4 py-5 text-sm text-muted">{empty}</p>}
    </Card>
  );
}
