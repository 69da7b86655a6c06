import type { Command } from "commander";
import { repeated } from "@/lib/cli/sessions/action";
import { readInput } from "@/lib/cli/terminal/read-input";
import { installedTypes } from "@/lib/platform/vocabulary/installed-types";
import { readClauseLine } from "@/lib/text/formats/select/list-line";
import { type EventFlags, withEventFlags } from "./event-flags";
import { type ScheduleFlags, withSchedule } from "./schedule-flags";

export interface ListFlags extends EventFlags, ScheduleFlags {
  request?: string;
  list?: string;
  select?: string[];
  description?: string;
}

export async function listFrom({ list, select = [] }: ListFlags, entries: string[]): Promise<string> {
  const clauses = select.map((clause) => readClauseLine(clause, 1, installedTypes()));
  return [...(list ? [await readInput(list)] : []), ...entries, ...clauses].join("\n");
}

export function withListFlags(command: Command): Command {
  return withSchedule(withEventFlags(command))
    .option("--list <file>", "read entries from a file, one to a line")
    .option("--select <clause>", "take what a select clause does; may be repeated", repeated);
}
