import { sql } from "drizzle-orm";
import { findApplication } from "@/lib/estate/applications/find";
import { findGroup, membersOf } from "@/lib/estate/event-records/group";
import { findEvent } from "@/lib/estate/event-records/event";
import { parseRange } from "@/lib/text/formats/names";
import type { LimitedKind } from "@/lib/text/formats/profile";
import type { Operation } from "@/lib/kernel/operations/operation";
import { Refusal, refuseIf } from "@/lib/text/refusal";
import { array, type Database, rows } from "@/lib/platform/runtime/database";
import { kindFault, limitFault, singular } from "@/lib/kernel/access/limits";
import { operationRules } from "./operation-rules";
import type { User } from "@/lib/kernel/access/user";
import { seeing, type Sight, sightOf, withoutHiddenNames } from "@/lib/kernel/access/visibility";

/** Why the user's rights and profile keep them from the operation, whatever its input. */
export function operationFault(user: User, { name, right, effect }: Operation): Refusal | undefined {
  const rule = operationRules.get(name);
  const { kind, needs } = rule ?? {};
  const needed = rule ? right : "administer";
  const standsIn = needed === "administer" && kind && needs === "modify" && user.may[kind] === "modify";
  if (needed !== "none" && needed !== "sign-in" && !user.rights.includes(needed) && !standsIn)
    return new Refusal(
      "forbidden",
      `${user.name} does not have the ${needed} right, which ${name} needs. Ask an administrator.`,
    );
  if (!kind || needs === "list") return undefined;
  // The answer to a change of an event names its objects.
  return (
    kindFault(user, kind, needs === "modify" ? "modify" : "read") ??
    (kind === "events" && effect === "change" ? kindFault(user, "versions", "read") : undefined)
  );
}

type Input = Record<string, unknown>;

function namesIn(input: Input, ...fields: string[]): string[] {
  const nested = [
    input,
    input.options,
    input.defaults,
    ...(Array.isArray(input.paths) ? input.paths : []),
  ] as (Input | undefined)[];
  return nested
    .flatMap((part) => fields.flatMap((field) => part?.[field]))
    .filter((name) => typeof name === "string" && name !== "") as string[];
}

/** The operations whose `event` is the name for a new one, or may be. */
const namesNewEvent = ["event.add", "workFile.load"];

/** The applications that a change is made in, found as the user sees them, so that a hidden one is simply not there. */
async function changedApplications(tx: Database, name: string, input: Input): Promise<string[]> {
  const changed: string[] = [];
  const isNew = name === "application.add";
  for (const given of namesIn(input, "application", "newApplication", "toApplication"))
    changed.push(isNew ? given : (await findApplication(tx, given)).name);
  if (name === "application.copy" || name === "application.rename") changed.push(...namesIn(input, "to"));
  for (const event of namesNewEvent.includes(name)
    ? []
    : namesIn(input, "event", ...(name.startsWith("eventGroup.") ? ["members"] : [])))
    changed.push((await findEvent(tx, event)).application.name);
  if (name.startsWith("eventGroup.") && name !== "eventGroup.add")
    for (const member of await membersOf(tx, await findGroup(tx, input.group as string)))
      changed.push(member.application.name);
  return changed;
}

/** Refuses a change whose input names what the user may not see, or may only read. */
async function requireWithinLimits(
  tx: Database,
  user: User,
  sight: Sight,
  name: string,
  input: Input,
): Promise<void> {
  const require = (kind: LimitedKind, names: string[], needed: "read" | "modify"): void => {
    for (const each of names) refuseIf(limitFault(user, kind, each, needed));
  };
  const changed = await seeing(tx, sight, async () => {
    if (
      typeof input.run === "number" &&
      (await rows(tx, sql`select from job_runs where id = ${input.run}`)).length === 0
    )
      throw new Refusal(
        "not-found",
        `There is no run ${input.run}. Check the number against the list of runs.`,
      );
    return changedApplications(tx, name, input);
  });
  require("applications", changed, "modify");
  require("applications", namesIn(input, "stepApplications", "predictApplication", "neighbour"), "read");
  // Through a neighbour status, an event copies another application's sources.
  const statuses = array(namesIn(input, "from", "newFrom", "status", "toStatus"), "text");
  const neighbours = await rows<{ name: string }>(
    tx,
    sql`select a.name from statuses s join applications a on a.id = s.neighbour_id where s.name = any(${statuses})`,
  );
  require("applications", neighbours.map((neighbour) => neighbour.name), "read");
  if (input.stepApplications !== undefined || input.predictApplication !== undefined)
    await requireStepsVisible(tx, sight, changed);
  if (namesIn(input, "request").length > 0) refuseIf(kindFault(user, "requests", "read"));

  const { kind, needs } = operationRules.get(name) ?? {};
  for (const [limited, own, used] of [
    ["jobs", "job", "job"],
    ["translations", "table", "translationTable"],
  ] as const) {
    const modifies = kind === limited && needs === "modify";
    const named = modifies ? namesIn(input, own, "to") : namesIn(input, used);
    if (
      modifies &&
      !user.access.isUnlimited(limited) &&
      (named.length === 0 || named.some((each) => parseRange(each).kind !== "exact"))
    )
      throw new Refusal("forbidden", `${user.name} may not modify every ${singular[limited]}, so name one.`);
    require(limited, named, modifies ? "modify" : "read");
  }
}

/** Whoever saves a list that they see only a part of would drop the rest. */
async function requireStepsVisible(tx: Database, { visible }: Sight, applications: string[]): Promise<void> {
  const hidden = await rows(
    tx,
    sql`select from applications a left join links l on l.application_id = a.id where a.name = any(${array(applications, "text")})
        and not array_remove(a.step_application_ids || l.step_application_ids || a.predict_application_id, null) <@ ${array(visible.applications ?? [], "int")}`,
  );
  if (hidden.length > 0)
    throw new Refusal(
      "forbidden",
      "Its step applications are for an administrator to change, since you may not see them all.",
      "stepApplications",
    );
}

/** Runs an admitted operation within the limits of its user. A query sees only what they may; a change is checked first. */
export async function withinProfile<Result>(
  tx: Database,
  user: User | undefined,
  operation: Operation,
  input: unknown,
  work: () => Promise<Result>,
): Promise<Result> {
  if (!user || user.access.seesAll) return work();
  const sight = await sightOf(tx, user.access);
  if (operation.effect === "read") return seeing(tx, sight, work);
  try {
    await requireWithinLimits(tx, user, sight, operation.name, input as Input);
    const answer = await work();
    return answer instanceof Refusal ? (withoutHiddenNames(answer, sight) as Result) : answer;
  } catch (error) {
    throw error instanceof Refusal ? withoutHiddenNames(error, sight) : error;
  }
}
