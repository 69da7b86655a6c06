import { findUndocumented } from "@/lib/dictionary/implementation/undocumented";
import { findCompileErrors } from "@/lib/release/compiling/compile-errors";
import { findByExits } from "@/lib/release/event-exits/plan-exits";
import { findBaselineDifferences } from "@/lib/release/findings/baseline-differs";
import { checkMovedVersions, checkNewVersions } from "@/lib/release/findings/check-references";
import { checkRetirement } from "@/lib/release/findings/check-retirement";
import { checkWithdrawn } from "@/lib/release/findings/check-withdrawn";
import { findCheckedOut } from "@/lib/release/findings/checked-out";
import {
  findKeptFromArchive,
  findKeptFromRetirement,
  findKeptVersions,
  findLostUndos,
} from "@/lib/release/findings/kept-versions";
import { checkOverwrites } from "@/lib/release/findings/overwritten-files";
import { findPartialChanges } from "@/lib/release/findings/partial-change";
import { findNewerThanRetired, findRegressions, findUnknownBases } from "@/lib/release/findings/regression";
import { findDeletedInBranch } from "@/lib/release/findings/deleted-in-branch";
import { findFailedJobs } from "@/lib/release/findings/failed-job";
import { findForbiddenTypes } from "@/lib/release/findings/foreign-types";
import { findGates } from "@/lib/release/gates/check-gates";
import { findStaleCompiles } from "@/lib/release/findings/stale-compile";
import { findStaleJob } from "@/lib/release/findings/stale-job";
import { findUnusableVersions } from "@/lib/release/old-versions/unusable-versions";
import type { Check } from "@/lib/release/plan/check";
import { findTranslations } from "@/lib/release/plan/plan-translations";
import { findOtherMessages } from "@/lib/release/plan/single-messages";
import { findUntransferable } from "@/lib/release/steps/send-work-file";

const intakes = ["intake", "receipt", "alignment"] as const;
const arrivals = [...intakes, "transfer"] as const;
// A workspace need not be whole, so a check-out and a clear-out get no checks of references.
const deliveries = [...arrivals, "check-out"] as const;
const ofObjects = [...deliveries, "retirement", "clear-out"] as const;

/** They run in this order. `checkNewVersions` settles which objects are rebuilt, and the others read that from the plan. */
export const checks: Check[] = [
  { on: intakes, find: checkNewVersions },
  { on: intakes, strict: true, find: findCompileErrors },
  { on: intakes, strict: true, find: findStaleCompiles },
  { on: ["transfer"], find: checkMovedVersions },
  { on: ["transfer"], find: findBaselineDifferences },
  { on: ["retirement"], find: checkRetirement },
  { on: arrivals, find: findRegressions },
  { on: intakes, find: findUnknownBases },
  { on: ["retirement"], find: findNewerThanRetired },
  { on: arrivals, find: checkWithdrawn },
  { on: arrivals, find: findPartialChanges },
  { on: ["transfer"], find: findOtherMessages },
  { on: arrivals, find: findFailedJobs },
  { on: [...arrivals, "retirement"], strict: true, find: findGates },
  { on: ["intake"], find: findDeletedInBranch },
  { on: intakes, find: findUndocumented },
  { on: intakes, strict: true, find: findForbiddenTypes },
  { on: deliveries, strict: true, find: findUnusableVersions },
  { on: ofObjects, strict: true, find: findUntransferable },
  { on: ofObjects, strict: true, find: findStaleJob },
  { on: ofObjects, strict: true, find: findCheckedOut },
  { on: ofObjects, strict: true, find: findTranslations },
  { on: ofObjects, strict: true, find: findByExits },
  { on: ofObjects, strict: true, find: checkOverwrites },
  { on: ["archive"], find: findKeptFromArchive },
  { on: ["restore", "retire-archived"], find: findKeptVersions },
  { on: ["retire-old"], find: findKeptFromRetirement },
  { on: ["retire-old"], find: findLostUndos },
];
