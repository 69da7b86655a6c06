import { isEntrance } from "@/lib/platform/vocabulary/status-types";
import type { EventKind } from "@/lib/release/plan/event-kind";
import { baseOnLastArrival, openNeighbour } from "@/lib/release/plan/neighbour-origin";
import { openFiles, openVersions } from "@/lib/release/plan/origin";
import { planFiles, planVersions } from "@/lib/release/plan/plan-objects";
import { baseOnSender, openReceived } from "@/lib/release/plan/received-origin";
import { runSteps } from "@/lib/release/runner/run-steps";
import { runUndo } from "@/lib/release/runner/run-undo";
import { planReversal } from "@/lib/release/runner/undo-plan";
import { placeNewVersions, placeVersions, type Placing, removePlacements } from "@/lib/release/steps/placing";

// The kinds of event that move objects. They share the seven steps and the undo.

function movesObjects(plan: EventKind["plan"], place: Placing): EventKind {
  return {
    openOrigin: openVersions,
    plan,
    run: (run) => runSteps(run, place),
    planUndo: planReversal,
    undo: runUndo,
  };
}

export const intake: EventKind = {
  ...movesObjects(planFiles, placeNewVersions),
  openOrigin: (tx, event) => (event.from.type === "neighbour" ? openNeighbour : openFiles)(tx, event),
  async setBases(tx, event) {
    if (isEntrance(event.from.type)) await baseOnLastArrival(tx, event);
  },
};

export const receipt: EventKind = {
  ...movesObjects(planFiles, placeNewVersions),
  openOrigin: openReceived,
  setBases: baseOnSender,
};

export const alignment = movesObjects(planFiles, placeNewVersions);

export const transfer = movesObjects(planVersions, placeVersions);

export const retirement = movesObjects(planVersions, removePlacements);
