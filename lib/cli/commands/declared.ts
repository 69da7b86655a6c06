import type { Command } from "commander";
import type { OperationName } from "@/lib/assembly/operations/registry";
import { addFields, type Flags } from "@/lib/cli/flags/add-fields";
import { groupOf } from "@/lib/cli/flags/command-groups";
import { asHelp } from "@/lib/cli/flags/input-fields";
import { action, examples, type Invocation, localAction } from "@/lib/cli/sessions/action";
import { tell } from "@/lib/cli/terminal/output";
import type { OperationCommand } from "@/lib/kernel/operations/command";
import type { Operation } from "@/lib/kernel/operations/operation";

function addCommand(program: Command, operation: Operation, declared: OperationCommand): void {
  const words = declared.words.split(" ");
  const summary = declared.summary ?? operation.summary;
  const command = groupOf(program, ...words.slice(0, -1))
    .command(words.at(-1) ?? "")
    .summary(asHelp(summary.split(". ", 1).join()))
    .description(asHelp(summary));
  if (declared.examples) command.addHelpText("after", examples(...declared.examples));
  const inputFrom = addFields(command, operation, declared);

  const run = async ({ call, options, print }: Invocation<Flags>, ...given: string[]): Promise<void> => {
    const input = inputFrom(given, options);
    const output: unknown = await call(operation.name as OperationName, input as never);
    for (const note of declared.notes?.(output, input) ?? []) tell(note);
    print(declared.json ? declared.json(output) : output, () => declared.print(output, input));
  };
  command.action(declared.local ? localAction(run) : action(run));
}

/** Adds the commands that these operations declare. */
export function addDeclaredCommands(program: Command, operations: readonly Operation[]): void {
  for (const operation of operations)
    for (const declared of [operation.command ?? []].flat()) addCommand(program, operation, declared);
}
