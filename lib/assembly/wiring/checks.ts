import { findUndocumented } from "@/lib/dictionary/implementation/undocumented";
import { findByExits } from "@/lib/release/event-exits/plan-exits";
import { checkReferences } from "@/lib/release/findings/check-references";
import { checkRetirement } from "@/lib/release/findings/check-retirement";
import { checkWithdrawn } from "@/lib/release/findings/check-withdrawn";
import { findCheckedOut } from "@/lib/release/findings/checked-out";
import { checkOverwrites } from "@/lib/release/findings/overwritten-files";
import { findPartialChanges } from "@/lib/release/findings/partial-change";
import { findRegressions } from "@/lib/release/findings/regression";
import { findUnusableVersions } from "@/lib/release/old-versions/unusable-versions";
import type { Check } from "@/lib/release/plan/check";
import { findTranslations } from "@/lib/release/plan/plan-translations";
import { findUntransferable } from "@/lib/release/steps/send-work-file";

/** They run in this order. The first settles which objects are rebuilt, and the others read that from the plan. */
export const checks: Check[] = [
  { on: ["arrival"], find: checkReferences },
  { on: ["retirement"], find: checkRetirement },
  { on: ["arrival", "retirement"], find: findRegressions },
  { on: ["arrival"], find: checkWithdrawn },
  { on: ["arrival"], find: findPartialChanges },
  { on: ["arrival"], find: findUndocumented },
  { find: findUnusableVersions },
  { find: findUntransferable },
  { find: findCheckedOut },
  { find: findTranslations },
  { find: findByExits },
  { find: checkOverwrites },
];
