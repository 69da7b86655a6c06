import type { Event } from "@/lib/estate/event-records/event";
import type { Origin } from "./origin";
import type { Config } from "@/lib/platform/runtime/config";
import type { Database } from "@/lib/platform/runtime/database";
import { slot } from "@/lib/platform/runtime/slot";
import type { Finding } from "@/lib/platform/vocabulary/finding";

/**
 * What an event does to its target. Objects make an "arrival" in a status, or leave it by a "retirement". A "check-out"
 * puts versions into a workspace or takes them out, and a workspace need not be whole.
 */
export type Movement = "arrival" | "retirement" | "check-out";

/** One thing that is looked at before an event is approved, and again before it runs. */
export interface Check {
  /** The events that it is for. Without this it is for all, and its errors stop an incorporation too. */
  on?: readonly Movement[];
  /** `origin` is open during a validation. */
  find(tx: Database, event: Event, more: { config: Config; origin?: Origin }): Promise<Finding[]>;
}

export const eventChecks = slot<readonly Check[]>("the checks of an event");
