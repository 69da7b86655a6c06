import type { Command } from "commander";
import { helpOf } from "@/lib/cli/flags/input-fields";
import { type DraftFlags, showOrRun, withDraftFlags } from "@/lib/cli/printing/drafted-event";
import { action, examples } from "@/lib/cli/sessions/action";
import { checkOut } from "@/lib/release/maintenance/check-out";

export function addMaintenanceCommands(program: Command): void {
  withDraftFlags(program.command("check-out <app> <entries...>"))
    .description("draft the event that brings production's versions to maintenance; an entry is NAME,TYPE")
    .option("--held-in <status>", helpOf(checkOut.input, "heldIn"))
    .option("--status <status>", helpOf(checkOut.input, "status"))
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
    .option("--status <status>", helpOf(checkOut.input, "status"))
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
}
