import { table } from "@/lib/text/formats/printing";
import { randomUUID } from "node:crypto";
import { and, eq, ne } from "drizzle-orm";
import * as z from "zod";
import { accounts, sessions, users } from "@/db/access";
import type { Audit } from "@/lib/kernel/audit/audited-transaction";
import { noTargets } from "@/lib/kernel/operations/access";
import { operation, query } from "@/lib/kernel/operations/operation";
import { lockUntilCommit } from "@/lib/platform/runtime/advisory-locks";
import type { Database } from "@/lib/platform/runtime/database";
import { text, timeView, userName } from "@/lib/platform/vocabulary/fields";
import { Refusal } from "@/lib/text/refusal";
import { BUILT_IN_ADMINISTRATOR } from "./actor";
import { PASSWORD_ACCOUNT } from "./check-password";
import { keepingAnAdministrator } from "./last-administrator";
import { findUser } from "./principals";

// A person is known by issuer and subject alone. Names and mail addresses can change hands at a provider.

const isOfProvider = ne(accounts.providerId, PASSWORD_ACCOUNT);

export async function ownerOf(db: Database, issuer: string, subject: string): Promise<string | undefined> {
  const [owner] = await db
    .select({ name: users.username })
    .from(accounts)
    .innerJoin(users, eq(users.id, accounts.userId))
    .where(and(eq(accounts.providerId, issuer), eq(accounts.accountId, subject)));
  return owner?.name;
}

export async function addProviderAccount(
  tx: Database,
  audit: Audit,
  user: { id: string; name: string },
  { issuer, subject }: { issuer: string; subject: string },
): Promise<void> {
  await tx
    .insert(accounts)
    .values({ id: randomUUID(), userId: user.id, providerId: issuer, accountId: subject });
  audit({ action: "user.linked", subject: user.name, details: { issuer, subject } });
}

/** One spelling, so that a slash more or less in config.json does not make strangers of everybody. */
export function issuerKey(issuer: string): string {
  return new URL(issuer).href.replace(/\/$/, "");
}

export const listProviderAccounts = query({
  name: "signIn.accounts",
  summary: "The sign-on provider, and the users who are linked to an account there.",
  right: "administer",
  access: { kind: "none" },
  input: z.object({}),
  output: z.object({
    issuer: z.string().nullable(),
    accounts: z.array(
      z.object({ name: z.string(), issuer: z.string(), subject: z.string(), since: timeView }),
    ),
  }),
  command: {
    words: "sign-in accounts",
    print: ({ accounts }) =>
      table(
        accounts,
        { USER: (each) => each.name, ACCOUNT: (each) => each.subject, ISSUER: (each) => each.issuer },
        "No linked accounts.",
      ),
  },
  run: async ({ tx, config }) => ({
    issuer: config.singleSignOn ? issuerKey(config.singleSignOn.issuer) : null,
    accounts: await tx
      .select({
        name: users.username,
        issuer: accounts.providerId,
        subject: accounts.accountId,
        since: accounts.createdAt,
      })
      .from(accounts)
      .innerJoin(users, eq(users.id, accounts.userId))
      .where(isOfProvider)
      .orderBy(users.username),
  }),
});

export const linkProviderAccount = operation({
  name: "signIn.link",
  summary: "Let one account at the sign-on provider sign in as an existing user.",
  right: "administer",
  access: { kind: "none", targets: noTargets },
  scope: null,
  input: z.object({
    user: userName,
    subject: text(255)
      .trim()
      .min(1, "the account's ID is needed")
      .describe("The account's ID at the provider, which is its sub claim."),
  }),
  output: z.object({ name: z.string() }),
  command: {
    words: "sign-in link",
    arguments: { user: "<user>", subject: "<account>" },
    local: true,
    print: ({ name }) => `${name} is linked.`,
  },
  async run({ tx, config, audit }, { subject, ...input }) {
    if (!config.singleSignOn)
      throw new Refusal(
        "unavailable",
        "no-provider",
        "There is no provider. The operator lists one as singleSignOn in config.json.",
      );
    if (input.user === BUILT_IN_ADMINISTRATOR)
      throw new Refusal(
        "invalid",
        "built-in-administrator",
        `${input.user} signs in with a password only. Give another user the administer right.`,
        "user",
      );
    const issuer = issuerKey(config.singleSignOn.issuer);
    await lockUntilCommit(tx, "userNames");
    const user = await findUser(tx, input.user);
    const owner = await ownerOf(tx, issuer, subject);
    if (owner)
      throw new Refusal(
        "conflict",
        "account-linked",
        `That account signs in as ${owner} already. Unlink it first.`,
        "subject",
      );
    if ((await tx.$count(accounts, and(eq(accounts.userId, user.id), isOfProvider))) > 0)
      throw new Refusal(
        "conflict",
        "user-linked",
        `${user.name} is linked to another account. Unlink that first.`,
        "user",
      );
    await addProviderAccount(tx, audit, user, { issuer, subject });
    return user;
  },
});

export const unlinkProviderAccount = operation({
  name: "signIn.unlink",
  summary: "Take a user's account at the sign-on provider from them, and end their sign-ins.",
  right: "administer",
  access: { kind: "none", targets: noTargets },
  input: z.object({ user: userName }),
  output: z.object({ name: z.string() }),
  command: {
    words: "sign-in unlink",
    arguments: { user: "<user>" },
    print: ({ name }) => `${name} is unlinked.`,
  },
  async run({ tx, audit }, input) {
    const { id, name } = await findUser(tx, input.user);
    const [gone] = await keepingAnAdministrator(tx, () =>
      tx
        .delete(accounts)
        .where(and(eq(accounts.userId, id), isOfProvider))
        .returning(),
    );
    if (!gone)
      throw new Refusal(
        "not-found",
        "no-account",
        `${name} is linked to no account. Check the list of accounts.`,
        "user",
      );
    await tx.delete(sessions).where(eq(sessions.userId, id));
    audit({
      action: "user.unlinked",
      subject: name,
      details: { issuer: gone.providerId, subject: gone.accountId },
    });
    return { name };
  },
});
