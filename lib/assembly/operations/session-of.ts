import type { Session } from "@/lib/assembly/commands/session";
import { eventSummary, summarize } from "@/lib/estate/event-records/event-summary";
import type { Actor } from "@/lib/kernel/access/actor";
import type { Runtime } from "@/lib/platform/runtime/runtime";
import { finishGroup } from "@/lib/release/event-groups/advance-group";
import { finishRun } from "@/lib/release/jobs/runner";
import { finishTask } from "@/lib/release/runner/runner";
import { callerOf } from "./caller";

export function sessionOf(
  runtime: Runtime,
  actor: Actor,
  interrupted: Session["interrupted"] = new Map(),
): Session {
  return {
    call: callerOf(runtime, actor),
    finish: async (name) => eventSummary.parse(summarize(await finishTask(runtime, name))),
    finishGroup: (name) => finishGroup(runtime, name),
    finishRun: (run) => finishRun(runtime, run),
    interrupted,
  };
}
