import type { Actor } from "@/lib/access/actor";
import { Refusal } from "@/lib/refusal";
import type { Runtime } from "@/lib/runtime/runtime";
import type { Operation } from "./operation";
import { perform } from "./perform";
import type { Caller, OperationName } from "./registry";

/** Short cuts to the everyday operations, since loading the whole registry is a good part of a short command. */
const loadedAlone: { [Name in OperationName]?: () => Promise<Operation<Name>> } = {
  "import.path": async () => (await import("@/lib/imports/import")).importPath,
  "command.offer": async () => (await import("@/lib/commands/operations")).offerCommand,
  "event.add": async () => (await import("@/lib/events/add-event")).addEvent,
  "event.validate": async () => (await import("@/lib/events/validate-event")).validateEvent,
  "event.authorize": async () => (await import("@/lib/events/authorize-event")).authorizeEvent,
  "event.submit": async () => (await import("@/lib/events/submit-event")).submitEvent,
  "event.show": async () => (await import("@/lib/events/show-event")).showEvent,
  "event.originChanges": async () => (await import("@/lib/events/origin-changes")).showOriginChanges,
  "event.list": async () => (await import("@/lib/events/list-events")).listEvents,
  "event.findings": async () => (await import("@/lib/findings/list-findings")).listFindings,
  "eventGroup.list": async () => (await import("@/lib/event-groups/show-group")).listGroupEvents,
  "object.list": async () => (await import("@/lib/objects/list-objects")).listObjects,
  "object.show": async () => (await import("@/lib/objects/show-object")).showObject,
  "object.read": async () => (await import("@/lib/objects/read-object")).readObject,
};

/** Calls operations by name, as `actor`. */
export function callerOf(runtime: Runtime, actor: Actor): Caller {
  return async (name, input) => {
    const load = Object.hasOwn(loadedAlone, name) ? loadedAlone[name] : undefined;
    const operation: Operation | undefined = load
      ? await load()
      : (await import("./registry")).findOperation(name);
    if (!operation) throw new Refusal("not-found", `There is no operation ${name}.`);
    return (await perform(runtime, actor, operation, input)) as never;
  };
}
