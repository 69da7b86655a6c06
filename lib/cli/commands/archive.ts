import { resolve } from "node:path";
import type { Command } from "commander";
import { describeKept, finalizeAndWait } from "@/lib/assembly/commands/run-archive-command";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import { action, examples, wholeNumber } from "@/lib/cli/sessions/action";
import { facts, sections, shortTime, table } from "@/lib/cli/terminal/output";
import { counted } from "@/lib/text/formats/counted";

export function addArchiveCommands(program: Command): void {
  const archive = program.command("archive").description("move old versions to files, and bring them back");
  addEvents(archive);
  addFiles(archive);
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
      .option("--event <name>", "the event's name, in place of the application's next")
      .option("--description <text>", "what it is for");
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
    .option("--keep-versions <number>", "each object's newest versions that stay in CONTROL", wholeNumber)
    .option("--keep-days <number>", "how long a version stays in CONTROL", wholeNumber)
    .option(
      "--keep-archived-versions <number>",
      "each object's newest versions that stay in ARCHIVE",
      wholeNumber,
    )
    .option("--keep-archived-days <number>", "how long a version stays in ARCHIVE", wholeNumber)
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

function describeArchive(archive: OutputOf<"archive.verify"> & Partial<OutputOf<"archive.show">>): string {
  return sections(
    facts({
      Event: archive.event,
      State: archive.state,
      Failure: archive.failure,
      Versions: `${archive.unloaded} unloaded, ${archive.archived} archived`,
      File: `${archive.file}${archive.atHand ? "" : " (not there now)"}`,
      "SHA-256": archive.sha256,
      Volume: archive.volume,
      Notes: archive.notes,
      Verified: archive.verifiedAt && `${shortTime(archive.verifiedAt)} by ${archive.verifiedBy}`,
      Finalized: archive.finalizedAt && `${shortTime(archive.finalizedAt)} by ${archive.finalizedBy}`,
    }),
    describeKept(archive.kept ?? []).join("\n"),
  );
}

function addFiles(archive: Command): void {
  archive
    .command("list <app>")
    .description("list an application's archives, newest first")
    .action(
      action(async ({ call, print }, application) => {
        print((await call("archive.list", { application })).items, (items) =>
          table(
            items,
            {
              EVENT: (a) => a.event,
              STATE: (a) => a.state,
              UNLOADED: (a) => a.unloaded,
              ARCHIVED: (a) => a.archived,
              AT: (a) => shortTime(a.unloadedAt),
            },
            "No archives.",
          ),
        );
      }),
    );
  const plain = {
    show: "show an archive, and what its finalization would pass over",
    verify: "read an archive's file back, and check every entry",
    purge: "give up an archive that no version depends on, and delete its file",
  };
  for (const verb of ["show", "verify", "purge"] as const) {
    archive
      .command(`${verb} <event>`)
      .description(plain[verb])
      .action(
        action(async ({ call, print }, event) =>
          print(await call(`archive.${verb}`, { event }), describeArchive),
        ),
      );
  }
  archive
    .command("finalize <event>")
    .description("read the file back, then remove its versions' contents from CONTROL")
    .action(
      action(async (session, event) => session.print(await finalizeAndWait(session, event), describeArchive)),
    );
  archive
    .command("modify <event>")
    .description("note where an archive is kept")
    .option("--file <path>", "where the file is now; it is read back", (path) => resolve(path))
    .option("--volume <text>", "the tape or vault that has it")
    .option("--notes <text>", "anything else")
    .action(
      action(async ({ call, options, print }, event) =>
        print(await call("archive.modify", { event, ...options }), describeArchive),
      ),
    );
}
