import { createHash, randomBytes } from "node:crypto";
import { and, eq, gt, isNull } from "drizzle-orm";
import { passwordLinks, users } from "@/db/access";
import { Refusal } from "@/lib/text/refusal";
import type { Database } from "@/lib/platform/runtime/database";
import { hasAdministrator } from "./last-administrator";

const DAYS_VALID = 7;

function hashToken(token: string): string {
  return createHash("sha256").update(token).digest("hex");
}

/** Until an administrator can sign in, the installation is waiting for its first. */
export async function awaitsAdministrator(db: Database): Promise<boolean> {
  return !(await hasAdministrator(db));
}

/** Answers the link's path. Only its hash is stored. Without a user, it creates the first administrator. */
export async function issuePasswordLink(tx: Database, userId: string | null): Promise<string> {
  const token = randomBytes(24).toString("base64url");
  if (userId) await revokePasswordLinks(tx, userId);
  await tx.insert(passwordLinks).values({
    tokenHash: hashToken(token),
    userId,
    expiresAt: new Date(Date.now() + DAYS_VALID * 86_400_000),
  });
  return `/welcome?token=${token}`;
}

export async function revokePasswordLinks(tx: Database, userId: string | null): Promise<void> {
  await tx
    .delete(passwordLinks)
    .where(userId ? eq(passwordLinks.userId, userId) : isNull(passwordLinks.userId));
}

/** The user whom a link is for, or null for the first administrator's. */
export async function openPasswordLink(db: Database, token: string): Promise<string | null> {
  const [link] = await db
    .select({ username: users.username })
    .from(passwordLinks)
    .leftJoin(users, eq(users.id, passwordLinks.userId))
    .where(and(eq(passwordLinks.tokenHash, hashToken(token)), gt(passwordLinks.expiresAt, new Date())));
  if (link && (link.username || (await awaitsAdministrator(db)))) return link.username;
  throw new Refusal(
    "not-found",
    "link-expired",
    "This link has been used, or has expired. Sign in, or ask an administrator for a new link.",
  );
}
