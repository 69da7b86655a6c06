import { type Command, Option } from "commander";
import { describeKept, type VersionOutcome } from "@/lib/assembly/commands/run-archive-command";
import type { InputOf } from "@/lib/assembly/operations/registry";
import { action, examples, type Invocation } from "@/lib/cli/sessions/action";
import { sections, shortTime, table, tell } from "@/lib/cli/terminal/output";
import { counted } from "@/lib/text/formats/counted";

function printOutcome({ print }: Invocation<object>, outcome: VersionOutcome, done: string): void {
  outcome.notes?.forEach(tell);
  print(outcome, ({ versions, passedOver }) =>
    sections(
      table(versions, { NAME: (v) => v.name, TYPE: (v) => v.type, VERSION: (v) => v.version }, ""),
      describeKept(passedOver).join("\n"),
      `${counted(versions.length, "version")} ${done}`,
    ),
  );
}

export function addVersionCommands(program: Command): void {
  const version = program
    .command("version")
    .description("deactivate and purge versions, and read the purge log");
  const views = ["removable", "kept", "archived", "deactivated", "purged"];
  version
    .command("list <app> [range]")
    .description("list versions by whether they may go or have gone; the purged ones are the purge log")
    .addOption(new Option("--view <view>", "which versions").choices(views).default("removable"))
    .action(
      action<Pick<InputOf<"version.list">, "view">>(async ({ call, options, print }, application, search) => {
        print((await call("version.list", { application, search, ...options })).items, (items) =>
          table(
            items,
            {
              NAME: (v) => v.name,
              TYPE: (v) => v.type,
              VERSION: (v) => v.version,
              ARCHIVE: (v) => v.archive,
              AT: (v) => shortTime(v.at),
              BY: (v) => v.by,
              BECAUSE: (v) => v.reason || v.kept,
            },
            "No such versions.",
          ),
        );
      }),
    );
  version
    .command("deactivate <app> <entries...>")
    .description("keep events from moving versions or building with them; without a number, the latest")
    .option("--reason <text>", "why, for whoever meets it")
    .option("--even-if-deployed", "also what test or production holds, or was built with")
    .action(
      action(async (session, application, ...entries) => {
        const input = { application, list: entries.join("\n"), ...session.options };
        printOutcome(session, await session.call("version.deactivate", input), "deactivated.");
      }),
    );
  version
    .command("reactivate <app> <entries...>")
    .description("take back a deactivation")
    .action(
      action(async (session, application, ...entries) => {
        const input = { application, list: entries.join("\n") };
        printOutcome(session, await session.call("version.reactivate", input), "reactivated.");
      }),
    );
  version
    .command("purge <app> <entries...>")
    .description("delete the contents of versions for good; without --confirm, only show which")
    .option("--archived", "purge from ARCHIVE, in place of CONTROL")
    .option("--reason <text>", "why, for the purge log")
    .option("--confirm <app>", "the application's name once more")
    .addHelpText(
      "after",
      examples("version purge ORDERS ORD-MAIN,P,2 --reason 'It holds a password' --confirm ORDERS"),
    )
    .action(
      action<{ archived?: boolean; reason?: string; confirm?: string }>(
        async (session, application, ...entries) => {
          const { archived, reason = "", confirm } = session.options;
          const input = {
            application,
            list: entries.join("\n"),
            from: archived ? "ARCHIVE" : "CONTROL",
          } as const;
          if (confirm)
            return printOutcome(
              session,
              await session.call("version.purge", { ...input, reason, confirm }),
              "purged.",
            );
          const advice = `would be purged. To do it, add --reason TEXT --confirm ${application}.`;
          printOutcome(session, await session.call("version.purgePreview", input), advice);
        },
      ),
    );
}
