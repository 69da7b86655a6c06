import type { Command } from "commander";
import type { InputOf } from "@/lib/assembly/operations/registry";
import { scheduleInput } from "@/lib/estate/event-records/schedule";
import { Refusal } from "@/lib/text/refusal";
import { helpOf } from "./input-fields";

export interface ScheduleFlags {
  at?: string;
  timeZone?: string;
}

export function withSchedule(command: Command): Command {
  return command
    .option("--at <time>", helpOf(scheduleInput, "at"))
    .option("--time-zone <zone>", helpOf(scheduleInput, "timeZone"));
}

export function scheduleFrom({ at, timeZone }: ScheduleFlags): InputOf<"event.add">["schedule"] {
  if (at === undefined && timeZone)
    throw new Refusal("invalid", "option-needs-another", "--time-zone needs a time. Add --at.");
  return at === undefined ? undefined : { at, timeZone };
}

export const WHO_FIRES =
  'A running server starts it then. Without one, have cron call "paceline schedule run".';
