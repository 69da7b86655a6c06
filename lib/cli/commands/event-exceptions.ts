import type { Command } from "commander";
import { requestAndWait } from "@/lib/assembly/commands/session";
import { askEventPasswords, type PasswordFlags, withPasswordFlag } from "@/lib/cli/flags/job-flags";
import { describeState } from "@/lib/cli/printing/describe-event";
import { action, examples } from "@/lib/cli/sessions/action";

/** What is done to an event outside the usual course of approving and running it. */
export function addExceptions(event: Command): void {
  withPasswordFlag(event.command("emergency <name>"))
    .description("run an event at once, without approval; it is reviewed afterwards")
    .requiredOption("--reason <text>", "why it cannot wait")
    .option("--plan <hash>", "run only if this is still its plan")
    .option("--waive", "also waive its regression, still-used, stale-loadable and drift errors")
    .addHelpText("after", examples("event emergency FIX-1 --reason 'Payments have stopped'"))
    .action(
      action<PasswordFlags & { reason: string; plan?: string; waive?: boolean }>(async (session, name) => {
        const { plan, reason, waive } = session.options;
        const passwords = await askEventPasswords(session, name);
        session.print(
          await requestAndWait(session, "event.emergency", {
            event: name,
            reason,
            waive,
            passwords,
            planHash: plan,
          }),
          describeState,
        );
      }),
    );
  event
    .command("review <name>")
    .description("accept an emergency release after the fact, or object to it")
    .option("--object", "object to it; that undoes nothing by itself")
    .option("--comment <text>", "for the audit report; needed with --object")
    .action(
      action<{ object?: boolean; comment?: string }>(
        async ({ call, options: { object, comment }, print }, name) =>
          print(
            await call("event.review", { event: name, accepted: !object, comment }),
            (reviewed) => `${reviewed.name} is reviewed.`,
          ),
      ),
    );
  event
    .command("unschedule <name>")
    .description("take a waiting event off its schedule")
    .action(
      action(async ({ call, print }, name) =>
        print(await call("event.unschedule", { event: name }), describeState),
      ),
    );
  event
    .command("refresh <name>")
    .description("make an ended event pending again; its run is kept under a numbered name")
    .action(
      action(async ({ call, print }, name) =>
        print(
          await call("event.refresh", { event: name }),
          (fresh) => `${describeState(fresh)} Its earlier run is kept as ${fresh.keptAs}.`,
        ),
      ),
    );
}
