import type { Command } from "commander";
import { groupOf } from "@/lib/cli/flags/command-groups";
import { action, examples } from "@/lib/cli/sessions/action";
import { readInput } from "@/lib/cli/terminal/read-input";
import { saved } from "@/lib/text/formats/printing";
import { Refusal } from "@/lib/text/refusal";

interface Options {
  file?: string;
  description?: string;
}

async function textOf({ file }: Options, clause: string[]): Promise<string | undefined> {
  if (file && clause.length > 0)
    throw new Refusal("invalid", "conflicting-options", "Give a select clause or --file, but not both.");
  if (file) return readInput(file);
  return clause.length > 0 ? `TYPE SELECTION\n${clause.join(" ")}` : undefined;
}

export function addWorkplanCommands(program: Command): void {
  const workplan = groupOf(program, "workplan");
  const withText = (usage: string): Command =>
    workplan
      .command(usage)
      .option("--file <path>", "read the workplan from a file, headed TYPE SELECTION or TYPE LIST")
      .option("--description <text>", "what it selects");
  withText("add <name> [clause...]")
    .description("add a workplan")
    .addHelpText(
      "after",
      examples(
        "workplan add MAPS 'ORD* NATTYPE M EXCEPT (ORD-T*)'",
        "object list ORDERS --select 'WORKPLAN MAPS'",
      ),
    )
    .action(
      action<Options>(async ({ call, options, print }, name, ...clause) => {
        const text = (await textOf(options, clause)) ?? "";
        print(await call("workplan.add", { workplan: name, text, description: options.description }), saved);
      }),
    );
  withText("modify <name> [clause...]")
    .description("change a workplan")
    .action(
      action<Options>(async ({ call, options, print }, name, ...clause) => {
        const text = await textOf(options, clause);
        print(
          await call("workplan.modify", { workplan: name, text, description: options.description }),
          saved,
        );
      }),
    );
}
