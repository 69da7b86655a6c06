import type { Command } from "commander";
import type { InputOf } from "@/lib/assembly/operations/registry";
import { Refusal } from "@/lib/text/refusal";

export interface ScheduleFlags {
  at?: string;
  timeZone?: string;
}

export function withSchedule(command: Command): Command {
  return command
    .option("--at <time>", "start at this time, such as '2027-03-06 02:30'")
    .option("--time-zone <zone>", "the zone of that time, such as Europe/Berlin (default: this machine's)");
}

export function scheduleFrom({ at, timeZone }: ScheduleFlags): InputOf<"event.add">["schedule"] {
  if (at === undefined && timeZone)
    throw new Refusal("invalid", "option-needs-another", "--time-zone needs a time. Add --at.");
  return at === undefined ? undefined : { at, timeZone };
}

export const WHO_FIRES =
  'A running server starts it then. Without one, have cron call "paceline schedule run".';
