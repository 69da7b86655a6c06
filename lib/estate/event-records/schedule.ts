import * as z from "zod";
import { Refusal } from "@/lib/text/refusal";
import { clockTime, describeMoment, momentIn, serverTimeZone, timeZone } from "./local-time";

/** When an event or a group is to start. `at` is exact; the zone is the one that it was asked for in. */
export const scheduleView = z.object({ at: z.string(), timeZone: z.string() });
export type Schedule = z.output<typeof scheduleView>;

/** Without a zone, the time is the server's. */
export const scheduleInput = z.object({
  at: clockTime.describe("The time to start at, such as 2027-03-06 02:30."),
  timeZone: timeZone
    .optional()
    .describe("The zone of that time, such as Europe/Berlin. Without it, the server's."),
});

export function toSchedule(given: z.output<typeof scheduleInput>): Schedule {
  const zone = given.timeZone ?? serverTimeZone();
  const schedule = { at: momentIn(zone, given.at, "schedule.at").toISOString(), timeZone: zone };
  if (isAhead(schedule)) return schedule;
  throw new Refusal(
    "invalid",
    "time-passed",
    `${describeSchedule(schedule)} has passed. Choose a later time, or submit without one.`,
    "schedule.at",
  );
}

export function isAhead(schedule: Schedule | null): boolean {
  return schedule !== null && Date.parse(schedule.at) > Date.now();
}

export function describeSchedule({ at, timeZone }: Schedule): string {
  return describeMoment(at, timeZone);
}
