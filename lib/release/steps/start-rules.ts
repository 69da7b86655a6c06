import { eventsFault } from "@/lib/kernel/access/limits";
import { loadUsers } from "@/lib/kernel/access/user";
import { loadApplymodRules } from "@/lib/estate/applymods/defaults";
import { undoneVersionsFault } from "@/lib/release/findings/undone-version";
import { missingRequestFault } from "@/lib/release/requests/request";
import { bringsBackFault } from "./brings-back";
import { freezeFault } from "./freeze";
import { Refusal } from "@/lib/text/refusal";
import type { Database } from "@/lib/platform/runtime/database";
import type { Event } from "@/lib/estate/event-records/event";

/** Why an approved event may not start at that moment. It is asked at submission, and again by the run. */
export async function startFault(
  db: Database,
  event: Event,
  { at = new Date(), scheduled = false }: { at?: Date; scheduled?: boolean } = {},
): Promise<Refusal | undefined> {
  return (
    missingRequestFault(event, event.requestId) ??
    (await loadApplymodRules(db)).fault(event.options) ??
    (await undoneVersionsFault(db, event, "run")) ??
    (event.emergency ? undefined : await freezeFault(db, event, at)) ??
    (scheduled ? ((await submitterFault(db, event)) ?? (await bringsBackFault(db, event))) : undefined)
  );
}

/** A schedule acts for whoever submitted it, long afterwards. */
async function submitterFault(
  db: Database,
  { name, task, application }: Event,
): Promise<Refusal | undefined> {
  if (!task?.actor.username) return undefined;
  const [user] = await loadUsers(db, [task.actor.username]);
  if (user?.rights.includes("submit") && !eventsFault(user, application.name)) return undefined;
  return new Refusal(
    "forbidden",
    "scheduler-lost-right",
    `${name} was scheduled by ${task.actor.username}, who may no longer submit it. Someone who may can submit it again.`,
  );
}
