import type { Actor } from "@/lib/kernel/access/actor";
import type { Operation } from "@/lib/kernel/operations/operation";
import type { Runtime } from "@/lib/platform/runtime/runtime";
import { Refusal } from "@/lib/text/refusal";
import { perform } from "./perform";
import type { Caller, OperationName } from "./registry";

/** Measured on `object cat` and `event add`: loading the whole registry makes each take about 30% longer. */
const loadedAlone: { [Name in OperationName]?: () => Promise<Operation<Name>> } = {
  "import.path": async () => (await import("@/lib/release/imports/import")).importPath,
  "command.offer": async () => (await import("@/lib/assembly/commands/operations")).offerCommand,
  "event.add": async () => (await import("@/lib/release/events/add-event")).addEvent,
  "event.validate": async () => (await import("@/lib/release/events/validate-event")).validateEvent,
  "event.authorize": async () => (await import("@/lib/release/events/authorize-event")).authorizeEvent,
  "event.submit": async () => (await import("@/lib/release/events/submit-event")).submitEvent,
  "event.show": async () => (await import("@/lib/release/events/show-event")).showEvent,
  "event.originChanges": async () => (await import("@/lib/release/steps/origin-changes")).showOriginChanges,
  "event.list": async () => (await import("@/lib/release/events/list-events")).listEvents,
  "event.findings": async () => (await import("@/lib/release/events/list-findings")).listFindings,
  "job.ofEvent": async () => (await import("@/lib/release/jobs/show-runs")).showEventJob,
  "eventGroup.list": async () => (await import("@/lib/release/event-groups/show-group")).listGroupEvents,
  "object.list": async () => (await import("@/lib/estate/selections/list-objects")).listObjects,
  "object.show": async () => (await import("@/lib/estate/objects/show-object")).showObject,
  "object.read": async () => (await import("@/lib/estate/objects/read-object")).readObject,
};

/** Calls operations by name, as `actor`. */
export function callerOf(runtime: Runtime, actor: Actor): Caller {
  return async (name, input) => {
    const load = Object.hasOwn(loadedAlone, name) ? loadedAlone[name] : undefined;
    const operation: Operation | undefined = load
      ? await load()
      : (await import("./registry")).findOperation(name);
    if (!operation) throw new Refusal("not-found", "no-operation", `There is no operation ${name}.`);
    return (await perform(runtime, actor, operation, input)) as never;
  };
}
