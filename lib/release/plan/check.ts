import type { Event } from "@/lib/estate/event-records/event";
import type { KindName } from "@/lib/estate/routes/route-kinds";
import type { Config } from "@/lib/platform/runtime/config";
import type { Database } from "@/lib/platform/runtime/database";
import { slot } from "@/lib/platform/runtime/slot";
import type { Finding } from "@/lib/platform/vocabulary/finding";
import type { Origin } from "./origin";

/** One thing that is looked at before an event is approved, and again before it runs. */
export interface Check {
  on: readonly KindName[];
  /** Its errors stop an incorporation too, which otherwise takes what it is given. */
  strict?: true;
  /** `origin` is open during a validation. */
  find(tx: Database, event: Event, more: { config: Config; origin?: Origin }): Promise<Finding[]>;
}

export const eventChecks = slot<readonly Check[]>("the checks of an event");
