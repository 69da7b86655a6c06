import type { EventOptions } from "@/lib/platform/vocabulary/event-options";
import { allApplymods, applymods, expandCodes } from "@/lib/text/formats/pac-options";
import { Refusal } from "@/lib/text/refusal";
import type { AuthorizeOptions } from "./event-grammar";

/** The options that these applymods stand for. A number that PAC has not assigned is refused. */
export function applymodOptions(numbers: readonly number[], on: boolean): Partial<EventOptions> {
  const unknown = numbers.find((number) => !allApplymods.some((known) => known.number === number));
  if (unknown !== undefined)
    throw new Refusal(
      "invalid",
      "no-applymod",
      `There is no applymod ${unknown}. There are ${allApplymods.map(({ number }) => number).join(", ")}.`,
    );
  return Object.fromEntries(
    applymods.filter(({ number }) => numbers.includes(number)).map(({ option }) => [option, on]),
  );
}

/** What to say of the applymods among these that an event cannot have. */
export function applymodNotes(numbers: readonly number[] = []): string[] {
  return allApplymods
    .filter(({ number, scope }) => numbers.includes(number) && scope !== "event")
    .map(
      ({ number, note }) =>
        `Applymod ${number} has no effect here. ${note ?? "Only an administrator sets it, for the whole installation."}`,
    );
}

/** From PAC's codes to the options' own names. */
export function toEventOptions({
  expand,
  applymods: numbers = [],
  ...same
}: AuthorizeOptions): Partial<EventOptions> {
  return { ...same, expand: expand && expandCodes[expand], ...applymodOptions(numbers, true) };
}
