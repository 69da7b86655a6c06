import { table } from "@/lib/text/formats/printing";
import { createHash } from "node:crypto";
import { and, eq, gt, gte, lte, sql } from "drizzle-orm";
import * as z from "zod";
import { signInAttempts as attempts } from "@/db/sign-in";
import { noTargets } from "@/lib/kernel/operations/access";
import { operation, query } from "@/lib/kernel/operations/operation";
import { type Database, only } from "@/lib/platform/runtime/database";
import { text, timeView } from "@/lib/platform/vocabulary/fields";
import { counted } from "@/lib/text/formats/counted";
import { normalizeName } from "@/lib/text/formats/names";
import { Refusal } from "@/lib/text/refusal";

/** A name or an address whose wrong passwords are counted. */
export interface Counter {
  key: string;
  /** What an administrator sees. Null for a name that nobody has. */
  name: string | null;
  most: number;
}

export function counterKey(kind: "name" | "address", value: string): string {
  return createHash("sha256").update(`${kind} ${value}`).digest("hex");
}

const now = sql`now()`;

/**
 * Counts a try before its password is checked, so that many at once cannot pass the limit together. Answers whether
 * it is the last that is allowed. A try while locked changes nothing, so it does not make the lock longer.
 */
export async function takeAttempt(db: Database, counter: Counter, minutes: number): Promise<boolean> {
  const until = sql`now() + make_interval(mins => ${minutes})`;
  const isOver = lte(attempts.until, now);
  const [taken] = await db
    .insert(attempts)
    .values({ ...counter, count: 1, until })
    .onConflictDoUpdate({
      target: attempts.key,
      set: { ...counter, until, count: sql`case when ${isOver} then 1 else ${attempts.count} + 1 end` },
      setWhere: sql`${isOver} or ${attempts.count} < ${counter.most}`,
    })
    .returning();
  if (taken) return taken.count >= counter.most;
  const { left } = only(
    await db
      .select({ left: sql<number>`greatest(1, ceil(extract(epoch from max(until) - now()) / 60))::int` })
      .from(attempts)
      .where(eq(attempts.key, counter.key)),
  );
  throw new Refusal(
    "forbidden",
    "sign-in-locked",
    `There have been too many wrong passwords. Try again in ${counted(left, "minute")}, or ask an administrator to lift the lock.`,
  );
}

/** A right password must not clear an address's count, or one good account would cover guesses at all others. */
export async function returnAttempt(db: Database, { key }: Counter): Promise<void> {
  await db
    .update(attempts)
    .set({ count: sql`greatest(${attempts.count} - 1, 0)` })
    .where(eq(attempts.key, key));
}

export async function forgetAttempts(db: Database, user: string): Promise<void> {
  await db.delete(attempts).where(eq(attempts.key, counterKey("name", user)));
}

export async function dropOldAttempts(db: Database): Promise<void> {
  await db.delete(attempts).where(lte(attempts.until, now));
}

export const listSignInLocks = query({
  name: "signIn.locks",
  summary: "The users and addresses that wrong passwords have locked.",
  right: "administer",
  access: { kind: "none" },
  input: z.object({}),
  output: z.array(z.object({ name: z.string(), failures: z.number(), until: timeView })),
  command: {
    words: "sign-in locks",
    print: (all) =>
      table(
        all,
        {
          NAME: (each) => each.name,
          FAILURES: (each) => String(each.failures),
          UNTIL: (each) => each.until,
        },
        "Nobody is locked.",
      ),
  },
  async run({ tx }) {
    const locked = await tx
      .select()
      .from(attempts)
      .where(and(gt(attempts.until, now), gte(attempts.count, attempts.most)))
      .orderBy(attempts.name);
    return locked.flatMap(({ name, count, until }) => (name ? [{ name, failures: count, until }] : []));
  },
});

export const unlockSignIn = operation({
  name: "signIn.unlock",
  summary: "Forget the wrong passwords of a user or an address, so that they can try again at once.",
  right: "administer",
  access: { kind: "none", targets: noTargets },
  input: z.object({ name: text(100).overwrite(normalizeName).describe("A user's name, or an address.") }),
  output: z.object({ name: z.string() }),
  command: {
    words: "sign-in unlock",
    arguments: { name: "<name>" },
    print: (done) => `${done.name} can try again.`,
  },
  async run({ tx, audit }, input) {
    const [lifted] = await tx
      .delete(attempts)
      .where(and(eq(attempts.name, input.name), gt(attempts.until, now)))
      .returning();
    if (!lifted)
      throw new Refusal(
        "not-found",
        "no-sign-in-lock",
        `${input.name} has no recent wrong passwords. Check the name against the list of locks.`,
        "name",
      );
    audit({ action: "user.sign-in-unlocked", subject: input.name, details: { failures: lifted.count } });
    return input;
  },
});
