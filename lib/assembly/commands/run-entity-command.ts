import { GENERATED } from "@/lib/text/formats/names";
import type { Caller, OperationName } from "@/lib/assembly/operations/registry";
import { Refusal } from "@/lib/text/refusal";
import type { EntityCommand } from "./entity-grammar";
import { type DeckMemory, oneEvent, type Outcome } from "./outcome";
import { display, select } from "./print-entities";

const done = {
  add: "added",
  link: "added",
  copy: "copied",
  modify: "modified",
  rename: "renamed",
  purge: "purged",
};

/** `link.set` adds or changes, but each of PAC's commands does only one of the two. */
async function changeLink(
  call: Caller,
  { action, name: application, status = "", fields }: EntityCommand,
): Promise<void> {
  if (action === "purge") return void (await call("link.purge", { application, status }));
  if (action === "modify") await call("link.show", { application, status });
  else if (
    (await call("application.show", { application })).statuses.some(
      ({ name, link }) => name === status && link,
    )
  )
    throw new Refusal(
      "conflict",
      "link-exists",
      `${application} is linked to ${status} already. To change the link, use MODIFY.`,
    );
  await call("link.set", { ...fields, application, status });
}

export async function runEntityCommand(
  call: Caller,
  given: EntityCommand,
  memory: DeckMemory,
): Promise<Outcome> {
  const command = given.entity === "event" ? { ...given, name: oneEvent(memory, given.name) } : given;
  const { action, entity, name, to, fields } = command;
  if (action === "display") return display(call, command);
  if (action === "select") return select(call, command);
  if (entity === "link" || action === "link") {
    await changeLink(call, command);
    return { state: `the link of ${name} to ${command.status} is ${done[action]}` };
  }

  // Every entity's operations are named alike, and take its name under its own.
  const operate = (verb: typeof action, input: object): Promise<unknown> =>
    call(`${entity}.${verb}` satisfies OperationName, input as never);
  const usual = {
    add: entity === "request" && { subject: name },
    purge: entity === "application" && { confirm: name },
  };
  const input = {
    [entity]: name,
    to,
    ...usual[action as keyof typeof usual],
    ...(action !== "copy" && fields),
  };
  const result = (await operate(action, input)) as { name?: string; state?: string; warning?: string | null };
  const now = result.name ?? to ?? name;
  if (action === "copy" && Object.keys(fields).length > 0)
    await operate("modify", { [entity]: now, ...fields }).catch((error) => {
      throw error instanceof Refusal
        ? error.reworded(`${now} is made as a plain copy, and stays. ${error.message}`)
        : error;
    });
  if (entity !== "event" || action === "purge")
    return {
      state: to ? `${name} is ${done[action]} to ${now}` : `${now} is ${done[action]}`,
      ...(result.warning && { notes: [result.warning] }),
    };
  if (to && GENERATED.test(to)) memory.generated.set(to, [now]);
  return { event: now, state: result.state ?? done[action] };
}
