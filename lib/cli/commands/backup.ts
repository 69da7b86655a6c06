import { resolve } from "node:path";
import type { Command } from "commander";
import type { RestoreOptions } from "@/lib/admin/backup/restore";
import { examples, refuseServer } from "@/lib/cli/sessions/action";
import { localActor } from "@/lib/cli/sessions/local-session";
import { plain, tell } from "@/lib/cli/terminal/output";
import type { Actor } from "@/lib/kernel/access/actor";
import { loadConfig } from "@/lib/platform/runtime/config";
import { openRuntime, type Runtime } from "@/lib/platform/runtime/runtime";
import { counted } from "@/lib/text/formats/counted";
import { shortTime } from "@/lib/text/formats/printing";
import { Refusal } from "@/lib/text/refusal";

/** Unlike other commands, these take up no waiting work and ask no exit: they must work where those do not. */
async function inInstallation<Result>(
  command: Command,
  work: (runtime: Runtime, actor: Actor) => Promise<Result>,
): Promise<Result> {
  const runtime = await openRuntime(loadConfig());
  const actor = localActor(command.optsWithGlobals().user, "command");
  return work(runtime, actor).finally(() => runtime.close());
}

function print(command: Command, value: object, forPeople: string): void {
  console.log(command.optsWithGlobals().json ? JSON.stringify(value, null, 2) : plain(forPeople));
}

export function addBackupCommands(program: Command): void {
  program
    .command("backup <file>")
    .description('write the database and its files to one file, or to standard output for "-"')
    .addHelpText(
      "after",
      examples("backup /backups/monday.paceline", "backup - | gpg -e -r ops > monday.gpg"),
    )
    .action(async (given: string, _options: object, command: Command) => {
      refuseServer(command);
      const file = given === "-" ? undefined : resolve(given);
      if (!file && (process.stdout.isTTY || command.optsWithGlobals().json))
        throw new Refusal(
          "invalid",
          "conflicting-options",
          'With "-", send the output to a pipe or a file, and leave out --json.',
        );
      const { backUp } = await import("@/lib/admin/backup/backup");
      const backup = await inInstallation(command, (runtime, actor) =>
        backUp(runtime, actor, file ?? process.stdout),
      );
      for (const note of backup.notes) tell(note);
      const told = `${file ?? "The backup"} has ${counted(backup.size, "byte")} and the SHA-256 ${backup.sha256}.`;
      if (file) print(command, { file, ...backup }, told);
      else tell(told);
    });

  program
    .command("restore <file>")
    .description("fill an empty installation from a backup")
    .option("--check", "only read the backup, and say whether it is whole")
    .option("--replace", "give up the database that is here, and move its files aside")
    .option("--gather", "put locations and archives from outside the data folder into this one")
    .addHelpText("after", examples("restore /backups/monday.paceline", "restore --check monday.paceline"))
    .action(async (file: string, options: RestoreOptions & { check?: boolean }, command: Command) => {
      refuseServer(command);
      if (file === "-")
        throw new Refusal(
          "invalid",
          "backup-from-pipe",
          "A backup is read twice, so it cannot come from a pipe. Save it to a file first.",
        );
      const { checkBackup, restore } = await import("@/lib/admin/backup/restore");
      const backup = await checkBackup(resolve(file));
      const what = `The backup of ${shortTime(backup.madeAt)}, with ${counted(backup.tables, "table")} and ${counted(backup.files, "file")},`;
      if (options.check) return print(command, backup, `${what} is whole.`);
      const { notes } = await inInstallation(command, (runtime, actor) =>
        restore(runtime, actor, backup, options),
      );
      for (const note of notes) tell(note);
      print(command, { ...backup, notes }, `${what} is restored. Check it with "paceline verify".`);
    });
}
