import type { Command } from "commander";
import { action, localAction } from "@/lib/cli/sessions/action";
import { table } from "@/lib/cli/terminal/output";

export function addSignInCommands(program: Command): void {
  const signIn = program
    .command("sign-in")
    .description("locks after wrong passwords, and single sign-on accounts");
  signIn
    .command("locks")
    .description("list the users and addresses that wrong passwords have locked")
    .action(
      action(async ({ call, print }) =>
        print(await call("signIn.locks", {}), (all) =>
          table(
            all,
            {
              NAME: (each) => each.name,
              FAILURES: (each) => String(each.failures),
              UNTIL: (each) => each.until,
            },
            "Nobody is locked.",
          ),
        ),
      ),
    );
  signIn
    .command("unlock <name>")
    .description("let a user or an address try again at once")
    .action(
      action(async ({ call, print }, name) =>
        print(await call("signIn.unlock", { name }), (done) => `${done.name} can try again.`),
      ),
    );
  signIn
    .command("accounts")
    .description("list the users who are linked to an account at the provider")
    .action(
      action(async ({ call, print }) =>
        print(await call("signIn.accounts", {}), ({ accounts }) =>
          table(
            accounts,
            { USER: (each) => each.name, ACCOUNT: (each) => each.subject, ISSUER: (each) => each.issuer },
            "No linked accounts.",
          ),
        ),
      ),
    );
  signIn
    .command("link <user> <account>")
    .description("let the provider's account with this ID (its sub claim) sign in as an existing user")
    .action(
      localAction(async ({ call, print }, user, subject) =>
        print(await call("signIn.link", { user, subject }), ({ name }) => `${name} is linked.`),
      ),
    );
  signIn
    .command("unlink <user>")
    .description("take that account from a user, and end their sign-ins")
    .action(
      action(async ({ call, print }, user) =>
        print(await call("signIn.unlink", { user }), ({ name }) => `${name} is unlinked.`),
      ),
    );
}
