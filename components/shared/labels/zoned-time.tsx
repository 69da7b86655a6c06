import type { ReactNode } from "react";

/** A moment in the zone that it was asked for in, whoever reads it. Built from parts, so server and browser agree. */
export function ZonedTime({ at, timeZone }: { at: string; timeZone: string }): ReactNode {
  const parts = new Intl.DateTimeFormat("en-GB", {
    timeZone,
    weekday: "short",
    year: "numeric",
    month: "2-digit",
    day: "2-digit",
    hour: "2-digit",
    minute: "2-digit",
  }).formatToParts(new Date(at));
  const { weekday, year, month, day, hour, minute } = Object.fromEntries(
    parts.map(({ type, value }) => [type, value]),
  );
  return (
    <time dateTime={at} className="tabular-nums">
      {weekday} {year}-{month}-{day} {hour}:{minute} <span className="text-muted">{timeZone}</span>
    </time>
  );
}
