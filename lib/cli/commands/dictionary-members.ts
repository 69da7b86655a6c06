import type { Command } from "commander";
import { action } from "@/lib/cli/sessions/action";
import { table } from "@/lib/cli/terminal/output";

interface Flags {
  dictionary?: string;
  app?: string;
}

export function addMemberCommands(dictionary: Command): void {
  const command = (usage: string, description: string): Command =>
    dictionary
      .command(usage)
      .description(description)
      .option("--dictionary <application>", "the Predict application; DICTIONARY unless given")
      .option("--app <application>", "only the members of this application");

  command(
    "members [source]",
    "list the generated members, and the programs that use those that are out of date",
  )
    .option("--out-of-date", "only those")
    .action(
      action<Flags & { outOfDate?: boolean }>(async ({ call, options: { app, ...options }, print }, source) =>
        print((await call("generatedMember.list", { ...options, application: app, source })).items, (all) =>
          table(
            all,
            {
              APPLICATION: (each) => each.application,
              MEMBER: (each) => each.name,
              SOURCE: (each) => each.source,
              KIND: (each) => each.kind,
              STATE: (each) => each.state,
              AFFECTS: (each) => each.fault ?? each.users.map(({ name }) => name).join(" "),
            },
            "No members.",
          ),
        ),
      ),
    );
  command("regenerate [source]", "make what is out of date again in DEVELOPMENT, and draft its events")
    .option("--to <status>", "where the events go; TEST unless given")
    .option("--request <name>", "their maintenance request")
    .option("--replace", "also replace a member that has been edited by hand")
    .action(
      action<Flags & { to?: string; request?: string; replace?: boolean }>(
        async ({ call, options: { app, ...options }, print }, source) =>
          print(
            await call("generatedMember.regenerate", { ...options, application: app, source }),
            ({ events }) =>
              table(
                events,
                {
                  EVENT: (each) => each.name,
                  APPLICATION: (each) => each.application,
                  MEMBERS: (each) => each.members.join(" "),
                },
                "Nothing is out of date.",
              ),
          ),
      ),
    );
  dictionary
    .command("disconnect <application> <member> <type>")
    .description("stop following a member's source")
    .action(
      action(async ({ call, print }, application, name, type) =>
        print(
          await call("generatedMember.purge", { application, name, type }),
          (done) => `${done.name} no longer follows its source.`,
        ),
      ),
    );
}
