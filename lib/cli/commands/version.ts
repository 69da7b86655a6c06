import type { Command } from "commander";
import type { VersionOutcome } from "@/lib/assembly/commands/run-archive-command";
import { groupOf } from "@/lib/cli/flags/command-groups";
import { helpOf } from "@/lib/cli/flags/input-fields";
import { action, examples, type Invocation } from "@/lib/cli/sessions/action";
import { tell } from "@/lib/cli/terminal/output";
import { purgeVersions } from "@/lib/release/old-versions/purge-versions";
import { describeOutcome } from "@/lib/release/old-versions/version-outcome";

function printOutcome({ print }: Invocation<object>, outcome: VersionOutcome, done: string): void {
  outcome.notes?.forEach(tell);
  print(outcome, () => describeOutcome(outcome, done));
}

export function addVersionCommands(program: Command): void {
  const version = groupOf(program, "version");
  version
    .command("purge <app> <entries...>")
    .description("delete the contents of versions for good; without --confirm, only show which")
    .option("--archived", "purge from ARCHIVE, in place of CONTROL")
    .option("--reason <text>", helpOf(purgeVersions.input, "reason"))
    .option("--confirm <app>", helpOf(purgeVersions.input, "confirm"))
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
