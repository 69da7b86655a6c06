import type { Command } from "commander";
import { groupOf } from "@/lib/cli/flags/command-groups";
import { optionsFromFlags } from "@/lib/cli/flags/event-flags";
import { helpOf } from "@/lib/cli/flags/input-fields";
import { type ListFlags, listFrom, withListFlags } from "@/lib/cli/flags/list-flags";
import { scheduleFrom } from "@/lib/cli/flags/schedule-flags";
import { action, examples } from "@/lib/cli/sessions/action";
import { describeState } from "@/lib/estate/event-records/print-events";
import { addEvent } from "@/lib/release/events/add-event";

export function addEventAddCommand(program: Command): void {
  withListFlags(groupOf(program, "event").command("add <name> <app> <from> <to> [entries...]"))
    .description("add an event; an entry is NAME,TYPE[,VERSION or STATUS]")
    .option("--description <text>", helpOf(addEvent.input, "description"))
    .option("--request <name>", helpOf(addEvent.input, "request"))
    .addHelpText("after", examples("event add FIX-1 ORDERS DEVELOPMENT TEST ORD-MAIN,P 'ORD-C*,*'"))
    .action(
      action<ListFlags>(async ({ call, options, print }, name, application, from, to, ...entries) => {
        const list = await listFrom(options, entries);
        print(
          await call("event.add", {
            event: name,
            application,
            from,
            to,
            list,
            description: options.description,
            request: options.request,
            schedule: scheduleFrom(options),
            options: optionsFromFlags(options),
          }),
          describeState,
        );
      }),
    );
}
