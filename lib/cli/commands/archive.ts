import type { Command } from "commander";
import { finalizeAndWait } from "@/lib/assembly/commands/run-archive-command";
import { groupOf } from "@/lib/cli/flags/command-groups";
import { helpOf } from "@/lib/cli/flags/input-fields";
import { action, examples, wholeNumber } from "@/lib/cli/sessions/action";
import { describeArchive } from "@/lib/release/archive/show-archives";
import { addEvent } from "@/lib/release/events/add-event";
import { setRetention } from "@/lib/release/old-versions/retention";
import { counted } from "@/lib/text/formats/counted";
import { facts, sections } from "@/lib/text/formats/printing";

export function addArchiveCommands(program: Command): void {
  const archive = groupOf(program, "archive");
  addEvents(archive);
  archive
    .command("finalize <event>")
    .description("read the file back, then remove its versions' contents from CONTROL")
    .action(
      action(async (session, event) => session.print(await finalizeAndWait(session, event), describeArchive)),
    );
}

interface EventFlags {
  event?: string;
  description?: string;
  from?: string;
}

function adding(from: string, to: string): ReturnType<typeof action> {
  return action<EventFlags>(async ({ call, options, print }, application, ...entries) => {
    const added = await call("event.add", {
      event: options.event,
      application,
      from,
      to,
      list: entries.join("\n") || "*,*",
      description: options.description,
      options: { archiveEvent: options.from },
      validate: true,
    });
    print(added, ({ name, state, objectCount }) =>
      sections(
        `${name} is ${state}, with ${counted(objectCount, "version")}.`,
        `Next: paceline event show ${name}; paceline event authorize ${name}; paceline event submit ${name}` +
          (to === "ARCHIVE" ? `; paceline archive finalize ${name}` : ""),
      ),
    );
  });
}

function addEvents(archive: Command): void {
  const eventCommand = (usage: string, description: string): Command =>
    archive
      .command(usage)
      .description(description)
      .option("--event <name>", helpOf(addEvent.input, "event"))
      .option("--description <text>", helpOf(addEvent.input, "description"));
  eventCommand(
    "add <app> [entries...]",
    "add an event that archives every listed version that may go (default: *,*)",
  )
    .addHelpText("after", examples("archive add ORDERS", "archive add ORDERS ORD-MAIN,P,1 'ORD-C*,*'"))
    .action(adding("CONTROL", "ARCHIVE"));
  eventCommand("restore <app> [entries...]", "add an event that restores the listed versions (default: *,*)")
    .option("--from <event>", "only what this archive event archived (ARCEVENT)")
    .addHelpText(
      "after",
      examples("archive restore ORDERS ORD-MAIN,P,1", "archive restore ORDERS --from ORD-12"),
    )
    .action(adding("ARCHIVE", "CONTROL"));

  archive
    .command("retention <app>")
    .description("show or change what is never archived or purged")
    .option("--keep-versions <number>", helpOf(setRetention.input, "keepVersions"), wholeNumber)
    .option("--keep-days <number>", helpOf(setRetention.input, "keepDays"), wholeNumber)
    .option(
      "--keep-archived-versions <number>",
      helpOf(setRetention.input, "keepArchivedVersions"),
      wholeNumber,
    )
    .option("--keep-archived-days <number>", helpOf(setRetention.input, "keepArchivedDays"), wholeNumber)
    .action(
      action(async ({ call, options, print }, application) => {
        if (Object.keys(options).length > 0) await call("archive.setRetention", { application, ...options });
        print((await call("archive.list", { application, limit: 0 })).retention, (rules) =>
          facts({
            "CONTROL keeps": `${counted(rules.keepVersions, "version")} of each object, and any for ${counted(rules.keepDays, "day")}`,
            "ARCHIVE keeps": `${counted(rules.keepArchivedVersions, "version")} of each object, and any for ${counted(rules.keepArchivedDays, "day")}`,
          }),
        );
      }),
    );
}
