import type { Command } from "commander";
import { requestGroupAndWait } from "@/lib/assembly/commands/session";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import { type ScheduleFlags, scheduleFrom, WHO_FIRES, withSchedule } from "@/lib/cli/flags/schedule-flags";
import { describeFindings, eventTable } from "@/lib/cli/printing/describe-event";
import { action, examples } from "@/lib/cli/sessions/action";
import { facts, purged, sections, table, tell } from "@/lib/cli/terminal/output";
import { describeSchedule } from "@/lib/estate/event-records/schedule";
import { counted } from "@/lib/text/formats/counted";
import { Refusal } from "@/lib/text/refusal";

function describeGroup({
  name,
  description,
  state,
  schedule,
  failure,
  members,
}: OutputOf<"eventGroup.show">): string {
  return sections(
    facts({
      Group: name,
      Description: description,
      State: state,
      Schedule: schedule && describeSchedule(schedule),
      Failure: failure,
    }),
    eventTable(members),
  );
}

export function addEventGroupCommands(program: Command): void {
  const groups = program
    .command("event-group")
    .description("events of several applications that go whole or not at all");
  groups
    .command("list")
    .description("list group events, newest first")
    .action(
      action(async ({ call, print }) => {
        const { items } = await call("eventGroup.list", {});
        print(items, () =>
          table(
            items,
            { GROUP: (g) => g.name, STATE: (g) => g.state, MEMBERS: (g) => g.members.join(", ") },
            "No group events.",
          ),
        );
      }),
    );
  groups
    .command("add <name> <events...>")
    .description("join events, in the order in which they are to run")
    .option("--description <text>", "what the release is for")
    .addHelpText("after", examples("event-group add MARCH COMMON-4 ORDERS-12"))
    .action(
      action<{ description?: string }>(async ({ call, options, print }, group, ...members) =>
        print(await call("eventGroup.add", { ...options, group, members }), describeGroup),
      ),
    );
  groups
    .command("modify <name> [events...]")
    .description("change the members or their order")
    .option("--description <text>", "what the release is for")
    .action(
      action<{ description?: string }>(async ({ call, options, print }, group, ...members) =>
        print(
          await call("eventGroup.modify", {
            ...options,
            group,
            members: members.length > 0 ? members : undefined,
          }),
          describeGroup,
        ),
      ),
    );
  groups
    .command("validate <name>")
    .description("validate the members together; fails where a finding is an error")
    .action(
      action(async ({ call, print }, group) => {
        const checked = await call("eventGroup.validate", { group });
        print(checked, describeGroup);
        const held = checked.members.find(({ findingCounts }) => findingCounts.errors > 0);
        if (held)
          throw new Refusal(
            "conflict",
            "open-errors",
            `${held.name} has ${counted(held.findingCounts.errors, "error")}. "paceline event show ${held.name}" lists them.`,
          );
      }),
    );
  withSchedule(groups.command("submit <name>"))
    .description("run the authorized members in order, and wait; if one fails, the others are undone")
    .action(
      action<ScheduleFlags>(async (session, group) => {
        const schedule = scheduleFrom(session.options);
        session.print(
          await requestGroupAndWait(session, "eventGroup.submit", { group, schedule }),
          describeGroup,
        );
        if (schedule) tell(WHO_FIRES);
      }),
    );
  groups
    .command("undo <name>")
    .description("undo the members in reverse order")
    .option("--preview", "only show what would be wrong afterwards")
    .option("--reason <text>", "go ahead although that has errors")
    .action(
      action<{ preview?: boolean; reason?: string }>(async (session, group) => {
        const { preview, reason } = session.options;
        if (!preview)
          return session.print(
            await requestGroupAndWait(session, "eventGroup.undo", { group, reason }),
            describeGroup,
          );
        session.print(
          await session.call("eventGroup.undoPreview", { group }),
          ({ findings }) => describeFindings(findings) || "No findings.",
        );
      }),
    );
  for (const [verb, description] of [
    ["show", "show a group and its members"],
    ["unschedule", "take a waiting group off its schedule"],
    ["refresh", "open an ended group again, with its members refreshed"],
  ] as const) {
    groups
      .command(`${verb} <name>`)
      .description(description)
      .action(
        action(async ({ call, print }, group) =>
          print(await call(`eventGroup.${verb}`, { group }), describeGroup),
        ),
      );
  }
  groups
    .command("purge <name>")
    .description("dissolve a group; its events stay")
    .action(
      action(async ({ call, print }, group) => print(await call("eventGroup.purge", { group }), purged)),
    );
}
