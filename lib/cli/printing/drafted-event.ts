import type { Command } from "commander";
import { requestAndWait } from "@/lib/assembly/commands/session";
import type { Invocation } from "@/lib/cli/sessions/action";
import { describeEvent } from "./describe-event";
import { tell } from "@/lib/cli/terminal/output";

export interface DraftFlags {
  request?: string;
  run?: boolean;
}

/** For a command that drafts an event on the user's behalf. */
export function withDraftFlags(command: Command): Command {
  return command
    .option("--request <name>", "under this maintenance request")
    .option("--run", "also approve and submit the event, if you may");
}

export async function showOrRun(
  invocation: Invocation<DraftFlags>,
  { name }: { name: string },
): Promise<void> {
  const { call, options, print } = invocation;
  if (options.run) {
    tell(`${name} is added.`);
    await call("event.authorize", { event: name });
    await requestAndWait(invocation, "event.submit", { event: name });
  }
  print(await call("event.show", { event: name }), describeEvent);
}
