import type { Command } from "commander";
import { action } from "@/lib/cli/sessions/action";
import { shortTime, table } from "@/lib/cli/terminal/output";

export function addHistoryCommands(program: Command): void {
  const history = program
    .command("history")
    .description("the history of object versions, across applications");
  const ofVersion = {
    APPLICATION: (each: { application: string }) => each.application,
    NAME: (each: { name: string }) => each.name,
    TYPE: (each: { type: string }) => each.type,
    VERSION: (each: { version: number }) => each.version,
  };
  history
    .command("placements [application] [name]")
    .description("which version was in which status when; names may be ranges")
    .option("--status <status>")
    .option("--type <type>")
    .action(
      action<{ status?: string; type?: string }>(async ({ call, print, options }, application, name) =>
        print(
          (await call("object.placements", { application, name, ...options, history: true })).items,
          (all) =>
            table(
              all,
              {
                ...ofVersion,
                STATUS: (each) => each.status,
                EVENT: (each) => each.event,
                FROM: (each) => shortTime(each.from),
                UNTIL: (each) => shortTime(each.until),
              },
              "Nothing matches.",
            ),
        ),
      ),
    );
  history
    .command("logs [application] [name]")
    .description("the versions that are archived, purged or deactivated")
    .action(
      action(async ({ call, print }, application, name) =>
        print((await call("version.logs", { application, name })).items, (all) =>
          table(
            all,
            {
              ...ofVersion,
              STATE: (each) => each.state,
              BY: (each) => each.username,
              AT: (each) => shortTime(each.at),
              REASON: (each) => each.reason,
            },
            "Nothing matches.",
          ),
        ),
      ),
    );
}
