import type { Command } from "commander";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import { type DraftFlags, showOrRun, withDraftFlags } from "@/lib/cli/printing/drafted-event";
import { action, examples, wholeNumber } from "@/lib/cli/sessions/action";
import { shortTime, table } from "@/lib/cli/terminal/output";
import { counted } from "@/lib/text/formats/counted";

type Passage = OutputOf<"changeLog.list">["items"][number]["checkOut"];

function describePassage(passage: Passage): string | null {
  return (
    passage &&
    `${passage.version ? `version ${passage.version}, ` : ""}${passage.user}, ${shortTime(passage.at)}`
  );
}

export function addMaintenanceCommands(program: Command): void {
  withDraftFlags(program.command("check-out <app> <entries...>"))
    .description("draft the event that brings production's versions to maintenance; an entry is NAME,TYPE")
    .option("--held-in <status>", "take the versions that this status holds (default: PRODUCTION)")
    .option("--status <status>", "the maintenance status (default: MAINTENANCE)")
    .addHelpText("after", examples("check-out ORDERS ORD-MAIN,P --request INC-4711 --run"))
    .action(
      action<DraftFlags & { heldIn?: string; status?: string }>(
        async (invocation, application, ...entries) => {
          const { heldIn, status, request } = invocation.options;
          const list = entries.join("\n");
          await showOrRun(
            invocation,
            await invocation.call("maintenance.checkOut", { application, list, heldIn, status, request }),
          );
        },
      ),
    );
  withDraftFlags(program.command("check-in <app> <to>"))
    .description(
      "draft the event that takes on what is out under a request, or what you have out; RETIRE cancels",
    )
    .option("--status <status>", "the maintenance status (default: MAINTENANCE)")
    .addHelpText("after", examples("check-in ORDERS TEST --request INC-4711"))
    .action(
      action<DraftFlags & { status?: string }>(async (invocation, application, to) => {
        const { status, request } = invocation.options;
        await showOrRun(
          invocation,
          await invocation.call("maintenance.checkIn", { application, to, status, request }),
        );
      }),
    );

  const logs = program
    .command("change-log")
    .description("who has checked what out for maintenance, and in again");
  logs
    .command("list [app] [search]")
    .description("list change control logs, newest first")
    .option("--open", "only what is out now")
    .option("--request <name>", "under this request")
    .option("--by <user>", "checked out or in by this user")
    .action(
      action<{ open?: boolean; request?: string; by?: string }>(
        async ({ call, options: { by, ...filters }, print }, application, search) => {
          const { items } = await call("changeLog.list", { ...filters, application, search, user: by });
          print(items, () =>
            table(
              items,
              {
                LOG: (l) => l.id,
                APPLICATION: (l) => l.application,
                NAME: (l) => l.name,
                TYPE: (l) => l.type,
                REQUEST: (l) => l.request,
                STATE: (l) => l.state,
                OUT: (l) => describePassage(l.checkOut),
                IN: (l) => describePassage(l.checkIn),
              },
              "No logs.",
            ),
          );
        },
      ),
    );
  logs
    .command("purge <app>")
    .description("delete one log, or the closed ones from before a time")
    .option("--id <number>", "this log, even if it is open", wholeNumber)
    .option("--before <time>", "those that were closed before this time")
    .action(
      action<{ id?: number; before?: string }>(async ({ call, options, print }, application) =>
        print(
          await call("changeLog.purge", { ...options, application }),
          ({ purged }) => `${counted(purged, "log")} purged.`,
        ),
      ),
    );
}
