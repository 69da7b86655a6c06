import type { Command } from "commander";
import { loadSample } from "@/lib/assembly/wiring/load-sample";
import { localAction } from "@/lib/cli/sessions/action";

export function addSampleCommand(program: Command): void {
  program
    .command("sample")
    .description("load the sample application ORDERS, with some history")
    .action(
      localAction(async ({ runtime, actor, print }) => {
        print(
          await loadSample(runtime, actor),
          ({ application }) => `${application} is loaded. Try: paceline application show ${application}`,
        );
      }),
    );
}
