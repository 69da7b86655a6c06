import { and, eq } from "drizzle-orm";
import { accounts, users } from "@/db/access";
import type { AuditEntry } from "@/lib/kernel/audit/chain";
import { entityNameFault, normalizeName } from "@/lib/text/formats/names";
import type { Database } from "@/lib/platform/runtime/database";
import { type Counter, counterKey, forgetAttempts, returnAttempt, takeAttempt } from "./sign-in-limits";
import type { SignInSettings } from "@/lib/platform/runtime/sign-in-settings";

export const PASSWORD_LENGTH = 128;
export const PASSWORD_ACCOUNT = "credential";

/** The user whose password it is, or else the records of the failure. */
export type Checked = { user: { id: string; name: string } } | { user?: undefined; records: AuditEntry[] };

/**
 * Checks a password within the limits on failures. An unknown name, a user without a password and a deactivated one
 * take the same work and give the same answer as a wrong password.
 */
export async function checkPassword(
  db: Database,
  settings: SignInSettings,
  given: { name: string; password: string; address?: string },
): Promise<Checked> {
  const { address, password } = given;
  const name = normalizeName(given.name.slice(0, 200));
  const [found] = await db
    .select({ id: users.id, deactivatedAt: users.deactivatedAt, hash: accounts.password })
    .from(users)
    .leftJoin(accounts, and(eq(accounts.userId, users.id), eq(accounts.providerId, PASSWORD_ACCOUNT)))
    .where(eq(users.username, entityNameFault(name) ? "" : name));
  const ofName = { key: counterKey("name", name), name: found ? name : null, most: settings.attempts };
  const ofAddress = address
    ? [{ key: counterKey("address", address), name: normalizeName(address), most: settings.addressAttempts }]
    : [];
  const lastTries: Counter[] = [];
  for (const counter of [...ofAddress, ofName]) {
    const isLast = await takeAttempt(db, counter, settings.minutes).catch(async (error) => {
      // No password was tried, so someone who keeps trying a locked name does not lock their whole office out.
      if (counter === ofName) for (const taken of ofAddress) await returnAttempt(db, taken);
      throw error;
    });
    if (isLast) lastTries.push(counter);
  }

  const isRight = await matches(password, found?.hash);
  if (found && isRight && !found.deactivatedAt) {
    await forgetAttempts(db, name);
    for (const counter of ofAddress) await returnAttempt(db, counter);
    return { user: { id: found.id, name } };
  }
  const cause = !found ? "unknown name" : found.deactivatedAt ? "deactivated" : "wrong password";
  const subjectOf = (counter: Counter): string => counter.name ?? "(unknown)";
  return {
    records: [
      { action: "user.sign-in-failed", subject: subjectOf(ofName), details: { cause, address } },
      ...lastTries.map((counter) => ({
        action: "user.sign-in-locked",
        subject: subjectOf(counter),
        details: { minutes: settings.minutes },
      })),
    ],
  };
}

async function matches(password: string, hash: string | null | undefined): Promise<boolean> {
  if (password.length > PASSWORD_LENGTH) return false;
  const { hashPassword, verifyPassword } = await import("better-auth/crypto");
  return hash ? verifyPassword({ hash, password }) : hashPassword(password).then(() => false);
}
