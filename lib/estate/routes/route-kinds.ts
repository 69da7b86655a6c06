import type { Route, Status } from "@/lib/estate/applications/find";
import type { Event } from "@/lib/estate/event-records/event";
import { isEntrance, isWorkspace } from "@/lib/platform/vocabulary/status-types";
import { canInclude } from "./work-file-routes";

interface Traits {
  /** Its plan has files, and it makes versions of them. Every other kind takes versions as CONTROL has them. */
  makesVersions: boolean;
  /** It brings versions that its origin holds to another status. */
  passesOn: boolean;
  /** It takes things out of its origin, and puts them nowhere. */
  removes: boolean;
  /** Its plan has old versions, even several of one object, and it changes no placement. The word is what it does to them. */
  oldVersions?: "archived" | "restored" | "retired";
}

/** The kinds of event, and what their plans mean. How each plans, runs and undoes is in `lib/release/kinds`. */
const traits = {
  /** Files of a workspace, an incorporation status or a neighbour. */
  intake: { makesVersions: true },
  /** Files of a work file or a package. */
  receipt: { makesVersions: true },
  /** CONTROL to CONTROL: versions are built again with the latest subordinates. */
  alignment: { makesVersions: true },
  /** Versions go on to test, production, CONTROL or an external status. */
  transfer: { passesOn: true },
  /** Versions go into a workspace. */
  "check-out": { passesOn: true },
  /** Objects leave CONTROL, test, production or an external status. */
  retirement: { removes: true },
  /** Objects leave a workspace. */
  "clear-out": { removes: true },
  archive: { oldVersions: "archived" },
  restore: { oldVersions: "restored" },
  "retire-archived": { oldVersions: "retired", removes: true },
  "retire-old": { oldVersions: "retired", removes: true },
} as const satisfies Record<string, Partial<Traits>>;

export type KindName = keyof typeof traits;

/** An event, or only its route. A route alone cannot tell that it includes a work file, or lists old versions. */
type Kinded = Pick<Route, "from" | "to"> & Partial<Pick<Event, "options" | "retiresVersions">>;

function nameKind(event: Kinded): KindName {
  const [from, to] = [event.from.type, event.to.type];
  if (event.retiresVersions) return "retire-old";
  if (from === "control" && to === "archive") return "archive";
  if (from === "archive" && to === "control") return "restore";
  if (to === "retire")
    return from === "archive" ? "retire-archived" : isWorkspace(from) ? "clear-out" : "retirement";
  if (from === "external" || (event.options?.transfer === "include" && canInclude(event))) return "receipt";
  if (from === "control" && to === "control") return "alignment";
  if (isWorkspace(from) || isEntrance(from)) return "intake";
  return isWorkspace(to) ? "check-out" : "transfer";
}

export function kindOf(event: Kinded): Traits & { name: KindName } {
  const name = nameKind(event);
  return { name, makesVersions: false, passesOn: false, removes: false, ...traits[name] };
}

/** The status whose holdings the event changes: for a retirement, that is its origin. */
export function targetOf(route: Route): Status {
  return kindOf(route).removes ? route.from : route.to;
}

/** It brings versions to CONTROL, test, production or an external status, which must be whole. A workspace need not be. */
export function delivers(route: Route): boolean {
  const { makesVersions, passesOn } = kindOf(route);
  return (makesVersions || passesOn) && !isWorkspace(route.to.type);
}

/** Its list may name any version of an object, and not only one that the origin has held. */
export function takesAnyVersion(route: Route): boolean {
  const { makesVersions, removes } = kindOf(route);
  return makesVersions || (route.from.type === "control" && !removes);
}

/** Its objects leave the origin once they have arrived. */
export function leavesOrigin(event: Event): boolean {
  return event.options.transfer === "move" && !kindOf(event).removes;
}

/** Its files come from the origin's location, where they may change after validation. */
export function readsLocation(event: Event): boolean {
  return kindOf(event).name === "intake" && event.from.type !== "neighbour";
}

export function routeName({ from, to }: Pick<Route, "from" | "to">): string {
  return `${from.name} → ${to.name}`;
}
