import type { Command } from "commander";
import { action, examples } from "@/lib/cli/sessions/action";
import { purged, saved, table } from "@/lib/cli/terminal/output";
import { readInput } from "@/lib/cli/terminal/read-input";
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
  const workplan = program
    .command("workplan")
    .description("save select clauses and object lists under a name");
  const withText = (usage: string): Command =>
    workplan
      .command(usage)
      .option("--file <path>", "read the workplan from a file, headed TYPE SELECTION or TYPE LIST")
      .option("--description <text>", "what it selects");

  workplan
    .command("list")
    .description("list the workplans")
    .action(
      action(async ({ call, print }) =>
        print(await call("workplan.list", {}), (all) =>
          table(
            all,
            {
              NAME: (each) => each.name,
              BY: (each) => each.addedBy,
              DESCRIPTION: (each) => each.description,
            },
            "No workplans.",
          ),
        ),
      ),
    );
  workplan
    .command("show <name>")
    .description("print a workplan's text")
    .action(
      action(async ({ call, print }, name) =>
        print(await call("workplan.show", { workplan: name }), ({ text }) => text),
      ),
    );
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
  for (const verb of ["copy", "rename"] as const)
    workplan
      .command(`${verb} <name> <to>`)
      .description(`${verb} a workplan`)
      .action(
        action(async ({ call, print }, name, to) =>
          print(await call(`workplan.${verb}`, { workplan: name, to }), saved),
        ),
      );
  workplan
    .command("purge <name>")
    .description("delete a workplan")
    .action(
      action(async ({ call, print }, name) =>
        print(await call("workplan.purge", { workplan: name }), purged),
      ),
    );
}
