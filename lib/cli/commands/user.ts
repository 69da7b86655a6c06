import type { Command } from "commander";
import { profileFrom, withProfileFlags } from "@/lib/cli/flags/profile-flags";
import { type RightFlags, rightsFrom, withRightFlags } from "@/lib/cli/flags/right-flags";
import { action, examples, localAction } from "@/lib/cli/sessions/action";
import { saved, table } from "@/lib/cli/terminal/output";
import { readInput } from "@/lib/cli/terminal/read-input";
import { normalizeName } from "@/lib/text/formats/names";
import { addProfileCommands } from "./user-profile";

function invitation(address: string, name: string, path: string | null): string {
  if (path === null)
    return `${name} is added. A token is given no password link: make one in the pages, or with "paceline user invite" on the server.`;
  return `To sign in, ${name.toUpperCase()} sets a password with this one-time link:\n${new URL(path, address)}`;
}

export function addUserCommands(program: Command): void {
  const user = program.command("user").description("list, add and change users");
  user
    .command("list")
    .description("list users")
    .action(
      action(async ({ call, print }) => {
        print(await call("user.list", {}), (all) =>
          table(
            all,
            {
              USER: (u) => (u.active ? u.name : `${u.name} (deactivated)`),
              RIGHTS: (u) => u.rights.join(", "),
              GROUPS: (u) => u.groups.join(", "),
              "FULL NAME": (u) => u.fullName,
            },
            "",
          ),
        );
      }),
    );
  withProfileFlags(withRightFlags(user.command("add <name>")))
    .description("add a user, who may create events")
    .option("--full-name <text>", "the person's name")
    .addHelpText("after", examples("user add ANNA --authorize --submit"))
    .action(
      action<RightFlags & { fullName?: string }>(async ({ call, options, address, print }, name) => {
        const added = await call("user.add", {
          user: name,
          fullName: options.fullName,
          rights: rightsFrom(options),
          profile: profileFrom(options),
        });
        print(added, () => invitation(address, added.name, added.passwordLink));
      }),
    );
  withProfileFlags(withRightFlags(user.command("modify <name>"), { negatable: true }))
    .option("--batch-id <id>", "the ID that their jobs run under; '' for none")
    .description("change a user's rights, profile, batch ID or full name")
    .option("--full-name <text>", "the person's name")
    .action(
      action<RightFlags & { fullName?: string; batchId?: string }>(async ({ call, options, print }, name) => {
        const before = (await call("user.list", {})).find((each) => each.name === normalizeName(name));
        const result = await call("user.modify", {
          user: name,
          revision: before?.revision,
          fullName: options.fullName,
          rights: rightsFrom(options, before?.ownRights),
          profile: profileFrom(options),
          batchId: options.batchId === "" ? null : options.batchId,
        });
        print(result, saved);
      }),
    );
  user
    .command("invite <name>")
    .description("make a new one-time link that sets a user's password")
    .action(
      localAction(async ({ call, address, print }, name) =>
        print(await call("user.invite", { user: name }), ({ passwordLink }) =>
          invitation(address, name, passwordLink),
        ),
      ),
    );
  user
    .command("reset <name>")
    .description("end a user's password and sign-ins at once, and make a link that sets a new one")
    .action(
      localAction(async ({ call, address, print }, name) =>
        print(await call("user.resetPassword", { user: name }), ({ passwordLink }) =>
          invitation(address, name, passwordLink),
        ),
      ),
    );
  user
    .command("password <name>")
    .description("set a user's password from standard input")
    .action(
      localAction(async ({ call, print }, name) => {
        const password = (await readInput("-")).replace(/\n$/, "");
        print(
          await call("user.setPassword", { user: name, password }),
          (set) => `The password of ${set.user} is set.`,
        );
      }),
    );

  addProfileCommands(user);
}
