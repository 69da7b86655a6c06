import { counted } from "@/lib/text/formats/counted";
import { GENERATED } from "@/lib/text/formats/names";
import type { ListEntry } from "@/lib/text/formats/object-list";
import type { Caller } from "@/lib/assembly/operations/registry";
import { Refusal } from "@/lib/text/refusal";
import type { AddEvent, ModifyEvent } from "./event-grammar";
import { applymodNotes, toEventOptions } from "./event-options";
import { generateList } from "./generate-list";
import type { DeckMemory, Outcome } from "./outcome";

function unlessNotFound(error: unknown): undefined {
  if (error instanceof Refusal && error.kind === "not-found") return undefined;
  throw error;
}

function notesOf({ options, generation }: AddEvent | ModifyEvent): string[] {
  return [
    ...applymodNotes(options.applymods),
    ...(generation && "notes" in generation ? generation.notes : []),
  ];
}

/** The lists of the applications that have something checked out under a request. */
async function listsOfRequest(
  call: Caller,
  request: string,
  status: string,
): Promise<[string, ListEntry[]][]> {
  const { events } = await call("request.show", { request });
  const lists: [string, ListEntry[]][] = [];
  for (const application of new Set(events.map((event) => event.application).sort())) {
    const list = await call("maintenance.list", { application, status, request }).catch(unlessNotFound);
    if (list) lists.push([application, list]);
  }
  if (lists.length > 0) return lists;
  throw new Refusal(
    "not-found",
    "nothing-checked-out",
    `Nothing is checked out to ${status} under ${request}. Check something out first.`,
  );
}

export async function addEvent(call: Caller, command: AddEvent, memory: DeckMemory): Promise<Outcome> {
  const { event, from, to, generation, archiveEvent, schedule, description } = command;
  // Without MREQ, PAC takes the request that goes with the event's name.
  const namesake = generation?.type === "M" && !command.request;
  const request = namesake
    ? (await call("request.show", { request: event, limit: 0 }).catch(unlessNotFound))?.name
    : command.request;
  const lists: [string, ListEntry[]][] =
    command.application === "*" && request
      ? await listsOfRequest(call, request, from)
      : [
          [
            command.application,
            generation ? await generateList(call, { ...command, request }, generation, memory) : [],
          ],
        ];
  const passedOver = GENERATED.test(event) ? [] : lists.splice(1).map(([application]) => application);

  const options = { ...toEventOptions(command.options), archiveEvent };
  const added = [];
  for (const [application, list] of lists) {
    try {
      added.push(
        await call("event.add", {
          event,
          application,
          from,
          to,
          list,
          request,
          schedule,
          description,
          options,
        }),
      );
    } catch (error) {
      if (!(error instanceof Refusal) || added.length === 0) throw error;
      throw error.reworded(
        `${error.message} What was added before stands: ${added.map(({ name }) => name).join(", ")}.`,
      );
    }
  }
  const names = added.map(({ name }) => name);
  if (GENERATED.test(event)) memory.generated.set(event, names);
  return {
    event: names[0],
    state: added[0]?.state ?? "",
    notes: [
      ...notesOf(command),
      ...(GENERATED.test(event)
        ? added.map(({ name, application }) => `${name} is added for ${application}.`)
        : []),
      ...(passedOver.length > 0
        ? [
            `No event was added for ${passedOver.join(", ")}. With @GEN in the name, each application gets one.`,
          ]
        : []),
    ],
  };
}

export async function modifyEvent(call: Caller, command: ModifyEvent, memory: DeckMemory): Promise<Outcome> {
  const { event, generation, archiveEvent, request, schedule, description } = command;
  let list: ListEntry[] | undefined;
  if (generation) {
    const shown = await call("event.show", { event, limit: 0 });
    list = await generateList(
      call,
      { ...shown, request: request ?? shown.request ?? undefined },
      generation,
      memory,
    );
  }
  const options = { ...toEventOptions(command.options), archiveEvent };
  const { state } = await call("event.modify", { event, list, request, schedule, description, options });
  return {
    event,
    state,
    notes: [...notesOf(command), ...(list ? [`Its list has ${counted(list.length, "line")}.`] : [])],
  };
}
