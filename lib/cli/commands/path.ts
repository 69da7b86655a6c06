import type { Command } from "commander";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import { type DescriptionFlags, withDescription } from "@/lib/cli/flags/description-flags";
import { type EventFlags, optionsFromFlags, withEventFlags } from "@/lib/cli/flags/event-flags";
import { action, examples, repeated, wholeNumber } from "@/lib/cli/sessions/action";
import { facts, purged, tell } from "@/lib/cli/terminal/output";
import { findWeakerPaths } from "@/lib/text/formats/weaker-paths";
import { addPathScan } from "./path-scan";

function describePath(path: OutputOf<"path.set">): string {
  return facts({
    Path: `${path.application}: ${path.from} → ${path.to}`,
    Authorizers: path.authorizers.join(", "),
    Approvals: path.approvals,
    "Separate authority": path.separateAuthority ? "yes" : "no",
    "Emergency group": path.emergencyGroup,
    Description: path.description,
    Keywords: path.keywords.join(", "),
  });
}

export function addPathCommands(program: Command): void {
  const path = program.command("path").description("the permitted moves, and who approves them");
  withDescription(withEventFlags(path.command("set <app> <from> <to>")))
    .description("add or change a path; event options become its defaults")
    .option("--authorizer <name>", "a user or group that may approve; repeat it for each", repeated)
    .option("--separate-authority", "whoever created or changed an event may not approve it")
    .option("--no-separate-authority", "they may")
    .option("--approvals <number>", "how many people must approve", wholeNumber)
    .option("--emergency-group <group>", "its members may release at once, to be reviewed afterwards")
    .option("--no-emergency-group", "nobody may")
    .addHelpText(
      "after",
      examples("path set ORDERS TEST PRODUCTION --authorizer RELEASE --separate-authority"),
    )
    .action(
      action<
        EventFlags &
          DescriptionFlags & {
            authorizer?: string[];
            separateAuthority?: boolean;
            approvals?: number;
            emergencyGroup?: string | false;
          }
      >(async ({ call, options, print }, application, from, to) => {
        const { authorizer, separateAuthority, approvals, description, keyword } = options;
        const saved = await call("path.set", {
          application,
          from,
          to,
          authorizers: authorizer,
          separateAuthority,
          approvals,
          description,
          keywords: keyword,
          emergencyGroup: options.emergencyGroup === false ? null : options.emergencyGroup,
          defaults: optionsFromFlags(options),
        });
        if (saved.authorizers.length === 0)
          tell("This path has no authorizer, so nothing can move along it. Name one with --authorizer.");
        for (const weaker of findWeakerPaths(await call("application.show", { application })))
          if (weaker.to === saved.to) tell(weaker.message);
        print(saved, describePath);
      }),
    );
  addPathScan(path);
  path
    .command("copy <app> <from> <to> <new-from> <new-to>")
    .description("add a path with another's authorizers, rules and defaults")
    .option("--app <app>", "for this application, in place of the same one")
    .action(
      action<{ app?: string }>(async ({ call, options, print }, application, from, to, newFrom, newTo) =>
        print(
          await call("path.copy", { application, from, to, newApplication: options.app, newFrom, newTo }),
          describePath,
        ),
      ),
    );
  path
    .command("purge <app> <from> <to>")
    .description("remove a path")
    .action(
      action(async ({ call, print }, application, from, to) =>
        print(await call("path.purge", { application, from, to }), (gone) =>
          purged({ name: `${gone.from} → ${gone.to}` }),
        ),
      ),
    );
}
