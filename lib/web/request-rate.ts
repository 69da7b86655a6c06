import type { Actor } from "@/lib/kernel/access/actor";
import type { Config } from "@/lib/platform/runtime/config";
import { HttpRefusal } from "./answers";

const MINUTE = 60_000;
const minutes = new WeakMap<Config, { end: number; counts: Map<string, number> }>();

/** Counts in this process alone. It stops a script that has run away, and is no quota. */
export function countRequest(config: Config, { username }: Actor): void {
  if (username === null) return;
  const now = Date.now();
  let minute = minutes.get(config);
  if (!minute || minute.end <= now) minutes.set(config, (minute = { end: now + MINUTE, counts: new Map() }));
  const count = (minute.counts.get(username) ?? 0) + 1;
  minute.counts.set(username, count);
  if (count <= config.requestsPerMinute) return;
  const seconds = Math.ceil((minute.end - now) / 1000);
  throw new HttpRefusal(
    429,
    `${username} has made more than ${config.requestsPerMinute} requests in a minute. Try again in ${seconds} s, or have the operator raise requestsPerMinute.`,
    { "retry-after": String(seconds) },
  );
}
