import type { Actor } from "@/lib/kernel/access/actor";
import { findUser } from "@/lib/kernel/access/principals";
import { Refusal } from "@/lib/text/refusal";
import type { Database } from "@/lib/platform/runtime/database";

/** Backup and restore fit in no operation's transaction, so they check the right themselves. */
export async function requireAdministrator(db: Database, actor: Actor, to: string): Promise<void> {
  const user = await findUser(db, actor.username ?? "");
  if (!user.active || !user.rights.includes("administer"))
    throw new Refusal(
      "forbidden",
      "right-missing",
      `${user.name} may not ${to}: that needs the administer right.`,
    );
}
