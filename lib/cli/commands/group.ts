import type { Command } from "commander";
import { profileFrom, withProfileFlags } from "@/lib/cli/flags/profile-flags";
import { type RightFlags, rightsFrom, withRightFlags } from "@/lib/cli/flags/right-flags";
import { action, examples, repeated } from "@/lib/cli/sessions/action";
import { purged, saved, table } from "@/lib/cli/terminal/output";
import { normalizeName } from "@/lib/text/formats/names";

export function addGroupCommands(program: Command): void {
  const group = program.command("group").description("list, add and change groups of users");
  group
    .command("purge <name>")
    .description("delete a group that no path names")
    .action(
      action(async ({ call, print }, name) => print(await call("group.purge", { group: name }), purged)),
    );
  group
    .command("list")
    .description("list groups")
    .action(
      action(async ({ call, print }) => {
        print(await call("group.list", {}), (all) =>
          table(
            all,
            {
              GROUP: (g) => g.name,
              RIGHTS: (g) => g.rights.join(", "),
              MEMBERS: (g) => g.members.join(", "),
            },
            "No groups.",
          ),
        );
      }),
    );
  withProfileFlags(withRightFlags(group.command("set <name>"), { negatable: true }))
    .description("add or change a group")
    .option("--member <user>", "repeat it for each member; they replace those that it had", repeated)
    .option("--description <text>", "what it is for")
    .addHelpText("after", examples("group set RELEASE --member ANNA --member BEN --authorize"))
    .action(
      action<RightFlags & { member?: string[]; description?: string }>(
        async ({ call, options, print }, name) => {
          const before = (await call("group.list", {})).find((each) => each.name === normalizeName(name));
          const result = await call("group.set", {
            group: name,
            revision: before?.revision,
            members: options.member,
            description: options.description,
            rights: rightsFrom(options, before?.rights),
            profile: profileFrom(options),
          });
          print(result, saved);
        },
      ),
    );
}
