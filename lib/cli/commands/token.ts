import type { Command } from "commander";
import { action, examples, wholeNumber } from "@/lib/cli/sessions/action";
import { shortTime, table, tell } from "@/lib/cli/terminal/output";
import { scope, type Scope } from "@/lib/kernel/access/scopes";

function scopeList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...(text.toLowerCase().match(/[^\s,]+/g) ?? [])];
}

export function addTokenCommands(program: Command): void {
  const token = program.command("token").description("make, list and revoke tokens for the API and --server");
  token
    .command("add <name>")
    .description("make a token, and print its secret this once")
    .option("--scope <scopes>", `any of ${scope.options.join(", ")}; every token may read`, scopeList)
    .option("--days <number>", "how long it lasts (default: 90)", wholeNumber)
    .addHelpText("after", examples("--user ANNA token add NIGHTLY --scope write,submit --days 30"))
    .action(
      action<{ scope?: Scope[]; days?: number }>(async ({ call, options, print }, name) => {
        const added = await call("token.add", { name, scopes: options.scope, days: options.days });
        tell(
          `${added.name} acts as ${added.user} (${added.scopes.join(", ")}) until ${shortTime(added.expiresAt)}. Keep its secret: it is not shown again.`,
        );
        print(added, ({ secret }) => secret);
      }),
    );
  token
    .command("list")
    .description("list your tokens")
    .option("--of <user>", "another user's, for an administrator")
    .option("--all", "everybody's, for an administrator")
    .action(
      action<{ of?: string; all?: boolean }>(async ({ call, options, print }) =>
        print(await call("token.list", { user: options.of, all: options.all }), (all) =>
          table(
            all,
            {
              TOKEN: (t) => t.name,
              USER: (t) => t.user,
              SCOPES: (t) => t.scopes.join(", "),
              STATE: (t) => t.state,
              EXPIRES: (t) => shortTime(t.expiresAt),
              "LAST USED": (t) => shortTime(t.usedAt),
            },
            "No tokens.",
          ),
        ),
      ),
    );
  token
    .command("revoke <name>")
    .description("end a token at once")
    .option("--of <user>", "another user's, for an administrator")
    .action(
      action<{ of?: string }>(async ({ call, options, print }, name) =>
        print(
          await call("token.revoke", { name, user: options.of }),
          (revoked) => `The token ${revoked.name} of ${revoked.user} is revoked.`,
        ),
      ),
    );
}
