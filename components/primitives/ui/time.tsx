"use client";

import { type ReactNode, useSyncExternalStore } from "react";

const MINUTE = 60_000;

function everyMinute(tick: () => void): () => void {
  const timer = setInterval(tick, MINUTE);
  return () => clearInterval(timer);
}

function inWords(time: Date, now: number): string {
  const minutes = Math.floor((now - time.getTime()) / MINUTE);
  if (minutes < 1) return "just now";
  if (minutes < 60) return `${minutes} min ago`;
  if (minutes < 24 * 60) return `${Math.floor(minutes / 60)} h ago`;
  return time.toLocaleDateString("en-GB", { dateStyle: "medium" });
}

/** In the reader's time zone. The server does not know that, so it writes the day in UTC. */
export function Time({ at, exact }: { at: string; exact?: boolean }): ReactNode {
  const now = useSyncExternalStore(
    everyMinute,
    () => Math.floor(Date.now() / MINUTE) * MINUTE,
    () => undefined,
  );
  const time = new Date(at);
  const full = now && time.toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "medium" });
  return (
    <time
      dateTime={at}
      title={full || undefined}
      className={exact ? "tabular-nums md:whitespace-nowrap" : "whitespace-nowrap"}
    >
      {!now ? at.slice(0, 10) : exact ? full : inWords(time, now)}
    </time>
  );
}
