"use client";

import type { ReactNode } from "react";
import { useRead } from "@/components/primitives/operations/use-read";
import type { EventDetails } from "@/components/primitives/operations/views";
import { Notice } from "@/components/primitives/ui/notice";
import { describeOriginChanges, ORIGIN_CHANGES_SHOWN } from "@/lib/text/formats/origin-changes";

/** Tells whoever looks at a waiting event that its origin is no longer what the plan took. */
export function OriginNotice({ event }: { event: EventDetails }): ReactNode {
  const waits = ["pending", "validated", "authorized", "submitted"].includes(event.state);
  if (!waits || !event.planHash || event.running) return null;
  return <OriginChanges key={event.validatedAt} event={event} />;
}

function OriginChanges({ event }: { event: EventDetails }): ReactNode {
  const input = { event: event.name, limit: ORIGIN_CHANGES_SHOWN };
  const { data, error } = useRead("event.originChanges", input, { every: 15_000 });
  if (error)
    return (
      <Notice tone="warn" title={`The plan could not be compared with ${event.from}`}>
        {error.message}
      </Notice>
    );
  if (!data || data.total === 0) return null;
  const { title, changes, outcome } = describeOriginChanges(data);
  return (
    <Notice tone={data.items.some(({ how }) => how === "withdrawn") ? "bad" : "warn"} title={title}>
      {changes} {outcome}
    </Notice>
  );
}
