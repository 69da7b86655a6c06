import { type Command, Option } from "commander";
import { requestAndWait } from "@/lib/assembly/commands/session";
import { groupOf } from "@/lib/cli/flags/command-groups";
import { askEventPasswords, type PasswordFlags, withPasswordFlag } from "@/lib/cli/flags/job-flags";
import { type ScheduleFlags, scheduleFrom, WHO_FIRES, withSchedule } from "@/lib/cli/flags/schedule-flags";
import { action, examples } from "@/lib/cli/sessions/action";
import { tell } from "@/lib/cli/terminal/output";
import { describeState } from "@/lib/estate/event-records/print-events";

export function addEventSubmitCommand(program: Command): void {
  withPasswordFlag(withSchedule(groupOf(program, "event").command("submit <name>")))
    .description(
      "run an authorized event, or resume a failed one, and wait for it; one with a time is left to wait for that",
    )
    .addOption(new Option("--now", "run it at once, whatever time it has").conflicts("at"))
    .addHelpText("after", examples("event submit FIX-1 --at '2027-03-06 02:30' --time-zone Europe/Berlin"))
    .action(
      action<ScheduleFlags & PasswordFlags & { now?: boolean }>(async (session, name) => {
        const schedule = session.options.now ? null : scheduleFrom(session.options);
        const passwords = schedule ? undefined : await askEventPasswords(session, name);
        const submitted = await requestAndWait(session, "event.submit", { event: name, schedule, passwords });
        session.print(submitted, describeState);
        if (submitted.waits) tell(WHO_FIRES);
      }),
    );
}
