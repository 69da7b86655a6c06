import type { KindName } from "@/lib/estate/routes/route-kinds";
import type { EventKind } from "@/lib/release/plan/event-kind";
import { archiving } from "./archiving";
import { alignment, intake, receipt, retirement, transfer } from "./objects";
import { restoring } from "./restoring";
import { retiringArchived, retiringOld } from "./retiring-versions";

/** Every kind that `kindOf` can name. A check-out and a clear-out differ from their fellows only in their checks. */
export const kinds: Record<KindName, EventKind> = {
  intake,
  receipt,
  alignment,
  transfer,
  "check-out": transfer,
  retirement,
  "clear-out": retirement,
  archive: archiving,
  restore: restoring,
  "retire-archived": retiringArchived,
  "retire-old": retiringOld,
};
