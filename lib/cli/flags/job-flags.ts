import { createInterface } from "node:readline/promises";
import { Writable } from "node:stream";
import type { Command } from "commander";
import type { Session } from "@/lib/assembly/commands/session";
import { repeated } from "@/lib/cli/sessions/action";
import { readInput } from "@/lib/cli/terminal/read-input";
import { type EventOptions, eventOptions } from "@/lib/platform/vocabulary/event-options";
import { parseAssignments } from "@/lib/text/formats/assignments";
import { Refusal } from "@/lib/text/refusal";
import { helpOf } from "./input-fields";

export interface JobFlags {
  job?: string | false;
  parameter?: string[];
}

export interface PasswordFlags {
  passwordStdin?: boolean;
}

export function withParameters(command: Command): Command {
  return command.option(
    "--parameter <NAME=value>",
    "a value that the job asks for; repeat it for each",
    repeated,
  );
}

export function withJobFlags(command: Command): Command {
  return withParameters(
    command
      .option("--job <name>", helpOf(eventOptions, "job"))
      .option("--no-job", "run none, though the path has one"),
  );
}

export function parametersFrom({ parameter = [] }: JobFlags): Record<string, string> {
  return Object.fromEntries(parseAssignments(parameter, "--parameter MEMBER=PAYROLL"));
}

export function jobOptionsFrom(flags: JobFlags): Partial<EventOptions> {
  const values = parametersFrom(flags);
  return {
    job: flags.job === false ? null : flags.job,
    jobParameters: flags.parameter && (Object.keys(values).length > 0 ? values : null),
  };
}

/** No flag takes a password itself, since others can see a command's arguments. */
export function withPasswordFlag(command: Command): Command {
  return command.option(
    "--password-stdin",
    "read the job's passwords from standard input, one to a line, in place of asking",
  );
}

export async function askPasswords(
  names: readonly string[],
  { passwordStdin }: PasswordFlags,
): Promise<Record<string, string>> {
  if (names.length === 0) return {};
  if (passwordStdin) {
    const lines = (await readInput("-")).split("\n");
    return Object.fromEntries(names.map((name, at) => [name, lines[at] ?? ""]));
  }
  if (!process.stdin.isTTY)
    throw new Refusal(
      "invalid",
      "password-needed",
      `The job asks for ${names.join(" and ")}. Run this in a terminal, or pipe it in with --password-stdin.`,
    );
  const unseen = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: unseen, terminal: true, historySize: 0 });
  terminal.on("SIGINT", () => process.kill(process.pid, "SIGINT"));
  const given: Record<string, string> = {};
  for (const name of names) {
    process.stderr.write(`${name}: `);
    given[name] = await terminal.question("");
    process.stderr.write("\n");
  }
  terminal.close();
  return given;
}

export async function askEventPasswords(
  { call, options }: Pick<Session, "call"> & { options: PasswordFlags },
  event: string,
): Promise<Record<string, string>> {
  return askPasswords((await call("job.ofEvent", { event }))?.passwords ?? [], options);
}
