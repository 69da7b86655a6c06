import type { Command } from "commander";
import { evidencePage } from "@/lib/admin/evidence/evidence-page";
import { action, examples } from "@/lib/cli/sessions/action";
import { Refusal } from "@/lib/text/refusal";

export function addEvidenceCommand(program: Command): void {
  program
    .command("evidence <event>")
    .description("print a release's evidence report, as one HTML page")
    .addHelpText("after", examples("evidence FIX-1 > FIX-1.html"))
    .action(
      action(async ({ call, print }, event) => {
        const evidence = await call("event.evidence", { event });
        print(evidence, evidencePage);
        if (evidence.faults.length > 0)
          throw new Refusal(
            "conflict",
            "evidence-faulty",
            `${evidence.faults.join(" ")} Run "paceline verify".`,
          );
      }),
    );
}
