import { type Command, Option } from "commander";
import { requestAndWait } from "@/lib/assembly/commands/session";
import type { InputOf } from "@/lib/assembly/operations/registry";
import { type EventFlags, optionsFromFlags, withEventFlags } from "@/lib/cli/flags/event-flags";
import { askEventPasswords, type PasswordFlags, withPasswordFlag } from "@/lib/cli/flags/job-flags";
import { type ScheduleFlags, scheduleFrom, WHO_FIRES, withSchedule } from "@/lib/cli/flags/schedule-flags";
import {
  describeEvent,
  describeFindings,
  describeState,
  describeWarnings,
  eventTable,
  tellOriginChanges,
} from "@/lib/cli/printing/describe-event";
import { describeEventJob } from "@/lib/cli/printing/describe-job";
import { action, examples, repeated, wholeNumber } from "@/lib/cli/sessions/action";
import { purged, sections, shortTime, table, tell } from "@/lib/cli/terminal/output";
import { readInput } from "@/lib/cli/terminal/read-input";
import { errorsFault } from "@/lib/estate/event-records/stored-findings";
import { installedTypes } from "@/lib/platform/vocabulary/installed-types";
import { readClauseLine } from "@/lib/text/formats/select/list-line";
import { refuseIf } from "@/lib/text/refusal";
import { addExceptions } from "./event-exceptions";

export function addEventCommands(program: Command): void {
  const event = program
    .command("event")
    .description("move objects along a path, with approval, and take it back");
  addPreparing(event);
  addDeciding(event);
  addRunning(event);
  addExceptions(event);
}

interface ListFlags extends EventFlags, ScheduleFlags {
  request?: string;
  list?: string;
  select?: string[];
  description?: string;
}

async function listFrom({ list, select = [] }: ListFlags, entries: string[]): Promise<string> {
  const clauses = select.map((clause) => readClauseLine(clause, 1, installedTypes()));
  return [...(list ? [await readInput(list)] : []), ...entries, ...clauses].join("\n");
}

function addPreparing(event: Command): void {
  event
    .command("list")
    .description("list events, newest first")
    .option("--app <name>", "of this application")
    .option("--state <state>", "in this state")
    .option("--view <view>", "all, to-approve, mine, active, scheduled, to-review or released")
    .action(
      action<Pick<InputOf<"event.list">, "state" | "view"> & { app?: string }>(
        async ({ call, options: { app, ...filters }, print }) => {
          const { items } = await call("event.list", { application: app, ...filters });
          print(items, eventTable);
        },
      ),
    );

  event
    .command("show <name>")
    .description("show an event's plan, findings, approvals and audit report")
    .action(
      action(async ({ call, print }, name) => {
        const [shown, job] = [
          await call("event.show", { event: name }),
          await call("job.ofEvent", { event: name }),
        ];
        print({ ...shown, job }, () => sections(describeEvent(shown), describeEventJob(job)));
        if (shown.changeWarning) tell(shown.changeWarning);
        await tellOriginChanges({ call }, name);
      }),
    );

  withSchedule(withEventFlags(event.command("add <name> <app> <from> <to> [entries...]")))
    .description("add an event; an entry is NAME,TYPE[,VERSION or STATUS]")
    .option("--list <file>", "read entries from a file, one to a line")
    .option("--select <clause>", "take what a select clause does; may be repeated", repeated)
    .option("--description <text>", "what the change is for")
    .option("--request <name>", "the maintenance request that it belongs to")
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

  withSchedule(withEventFlags(event.command("modify <name> [entries...]")))
    .description("change an event's list or options, which clears its approvals")
    .option("--list <file>", "read entries from a file, one to a line")
    .option("--select <clause>", "take what a select clause does; may be repeated", repeated)
    .option("--append", "add the entries to the list, in place of replacing it")
    .option("--description <text>", "what the change is for")
    .option("--request <name>", "the maintenance request that it belongs to")
    .action(
      action<ListFlags & { append?: boolean }>(async ({ call, options, print }, name, ...entries) => {
        const list = (await listFrom(options, entries)) || undefined;
        const { changeWarning } = await call("event.show", { event: name, limit: 0 });
        if (changeWarning) tell(changeWarning);
        const listed = options.append ? { append: list } : { list };
        print(
          await call("event.modify", {
            event: name,
            ...listed,
            description: options.description,
            request: options.request,
            schedule: scheduleFrom(options),
            options: optionsFromFlags(options),
          }),
          describeState,
        );
      }),
    );

  event
    .command("validate <name>")
    .description("make an event's plan and check it; fails where a finding is an error")
    .action(
      action(async ({ call, print }, name) => {
        await call("event.validate", { event: name });
        const shown = await call("event.show", { event: name });
        print(shown, describeEvent);
        refuseIf(
          errorsFault(
            shown,
            "authorized",
            shown.findings.filter(({ severity, waiver }) => severity === "error" && !waiver),
          ),
        );
      }),
    );

  event
    .command("copy <name> [to]")
    .description("add a pending event with another's route, list and options")
    .action(
      action(async ({ call, print }, name, to) =>
        print(await call("event.copy", { event: name, to }), describeState),
      ),
    );

  event
    .command("promote <name> <to>")
    .description("add an event that takes a completed event's very versions on to another status")
    .addHelpText("after", examples("event promote ORDERS-12 PRODUCTION"))
    .action(
      action(async ({ call, print }, name, to) =>
        print(
          await call("event.promote", { event: name, to }),
          (promotion) =>
            `${promotion.added ? "" : `${name} has been promoted already. `}${describeState(promotion)}`,
        ),
      ),
    );

  event
    .command("rename <name> <to>")
    .description("rename an event that has never run")
    .action(
      action(async ({ call, print }, name, to) =>
        print(await call("event.rename", { event: name, to }), describeState),
      ),
    );

  event
    .command("purge <name>")
    .description("delete an event that has never run")
    .action(
      action(async ({ call, print }, name) => print(await call("event.purge", { event: name }), purged)),
    );
}

function addDeciding(event: Command): void {
  event
    .command("authorize <name>")
    .alias("approve")
    .description("approve an event's plan; a pending event is validated first")
    .option("--plan <hash>", "approve only if this is still its plan")
    .option("--comment <text>", "a comment for the audit report")
    .action(
      action<{ plan?: string; comment?: string }>(async ({ call, options, print }, name) => {
        const before = await call("event.show", { event: name, limit: 0 });
        const authorized = await call("event.authorize", {
          event: name,
          planHash: options.plan,
          comment: options.comment,
        });
        // Approving a pending event has just validated it.
        if (authorized.validatedAt === before.validatedAt) await tellOriginChanges({ call }, name);
        describeWarnings(authorized.name, await call("event.findings", { event: name, limit: 100 })).forEach(
          tell,
        );
        print(
          authorized,
          () =>
            `${describeState(authorized)} It has ${authorized.approvalsGiven} of ${authorized.approvalsRequired} approvals.`,
        );
      }),
    );

  event
    .command("reject <name> <comment>")
    .description("send an event back to pending, and say why")
    .action(
      action(async ({ call, print }, name, comment) =>
        print(await call("event.reject", { event: name, comment }), describeState),
      ),
    );

  event
    .command("comment <name> [text]")
    .description("comment on an event, or without a text, list its comments")
    .option("--object <name>", "about this object of the plan")
    .option("--type <code>", "its type, where two share the name")
    .option("--line <number>", "about this line of it", wholeNumber)
    .action(
      action<{ object?: string; type?: string; line?: number }>(
        async ({ call, options, print }, name, text) => {
          if (text !== undefined) await call("event.comment", { event: name, text, ...options });
          print(await call("event.comments", { event: name }), (all) =>
            table(
              all,
              {
                AT: (c) => shortTime(c.at),
                BY: (c) => c.user,
                ON: (c) => c.object && [c.object, c.line].filter(Boolean).join(":"),
                COMMENT: (c) => c.text,
              },
              "No comments.",
            ),
          );
        },
      ),
    );

  event
    .command("withdraw <name>")
    .description("take back your approval")
    .action(
      action(async ({ call, print }, name) =>
        print(await call("event.withdrawApproval", { event: name }), describeState),
      ),
    );

  event
    .command("waive <name> <code> <object>")
    .description("waive a regression, still-used, stale-loadable or drift finding for one object")
    .requiredOption("--reason <text>", "why, for the audit trail")
    .option("--type <code>", "the object's type, where two share its name")
    .addHelpText(
      "after",
      examples("event waive FIX-1 drift ORD-MAIN --reason 'The hot fix is in this version'"),
    )
    .action(
      action<{ reason: string; type?: string }>(async ({ call, options, print }, name, code, object) => {
        print(
          await call("event.waive", {
            event: name,
            code: code as InputOf<"event.waive">["code"],
            object,
            ...options,
          }),
          describeState,
        );
      }),
    );
}

function addRunning(event: Command): void {
  withPasswordFlag(withSchedule(event.command("submit <name>")))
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

  event
    .command("undo <name>")
    .description("reverse a completed event")
    .option("--preview", "only show what would be restored, and what would be wrong afterwards")
    .option("--reason <text>", "go ahead although the preview has errors")
    .option(
      "--overwrite-drift <reason>",
      "also overwrite files that were changed outside Paceline; they are stored first",
    )
    .action(
      action<{ preview?: boolean; overwriteDrift?: string; reason?: string }>(async (session, name) => {
        const { call, options, print } = session;
        if (!options.preview)
          return print(
            await requestAndWait(session, "event.undo", {
              event: name,
              overwriteDrift: options.overwriteDrift,
              reason: options.reason,
            }),
            describeState,
          );
        print(await call("event.undoPreview", { event: name }), ({ objects, findings }) =>
          sections(
            table(
              objects,
              {
                NAME: (o) => o.name,
                TYPE: (o) => o.type,
                GOES: (o) => o.placed,
                "COMES BACK": (o) => o.restored,
              },
              "It changed nothing.",
            ),
            describeFindings(findings),
          ),
        );
      }),
    );

  event
    .command("reset <name>")
    .description("make a failed event start from step 1 when it is submitted again")
    .action(
      action(async ({ call, print }, name) =>
        print(await call("event.reset", { event: name }), describeState),
      ),
    );

  event
    .command("release <name>")
    .alias("backout")
    .description("end an unfinished event and free its application: backed out before step 6, else completed")
    .action(
      action(async (session, name) =>
        session.print(await requestAndWait(session, "event.release", { event: name }), describeState),
      ),
    );
}
