import { type Command, Option } from "commander";
import type { InputOf } from "@/lib/assembly/operations/registry";
import { action } from "@/lib/cli/sessions/action";
import { shortTime, table } from "@/lib/cli/terminal/output";

const hasLeft = (state: string): boolean => state !== "current" && state !== "scheduled";

export function addProductionCommand(program: Command): void {
  program
    .command("production <app> [search]")
    .description("list each version that is, was or will be in production, with its state")
    .option("--status <status>", "in this production status")
    .addOption(
      new Option("--state <state>", "in this state").choices([
        "scheduled",
        "current",
        "backed-out",
        "historical",
        "removed",
      ]),
    )
    .action(
      action<Pick<InputOf<"production.versions">, "status" | "state">>(
        async ({ call, options, print }, application, search) => {
          const { items } = await call("production.versions", { ...options, application, search });
          print(items, () =>
            table(
              items,
              {
                NAME: (v) => v.name,
                TYPE: (v) => v.type,
                VERSION: (v) => v.version ?? "new",
                STATUS: (v) => v.status,
                STATE: (v) => v.state,
                FROM: (v) => shortTime(v.placedAt),
                "PLACED BY": (v) => v.placedBy,
                UNTIL: (v) => (hasLeft(v.state) ? shortTime(v.at) : null),
                "ENDED BY": (v) => (hasLeft(v.state) ? v.event : null),
              },
              "No such version.",
            ),
          );
        },
      ),
    );
}
