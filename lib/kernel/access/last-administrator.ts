import { Refusal } from "@/lib/text/refusal";
import { lockUntilCommit } from "@/lib/platform/runtime/advisory-locks";
import type { Database } from "@/lib/platform/runtime/database";
import { loadUsers } from "./user";

export async function hasAdministrator(db: Database): Promise<boolean> {
  return (await loadUsers(db)).some(
    (user) => user.active && user.canSignIn && user.rights.includes("administer"),
  );
}

/** Makes a change to users or groups, unless it would leave nobody who can sign in and administer. */
export async function keepingAnAdministrator<Result>(
  tx: Database,
  change: () => Promise<Result>,
): Promise<Result> {
  // Two administrators who remove each other take turns, and the second is refused.
  await lockUntilCommit(tx, "userNames");
  const had = await hasAdministrator(tx);
  const result = await change();
  if (!had || (await hasAdministrator(tx))) return result;
  throw new Refusal(
    "conflict",
    "last-administrator",
    "That would remove the last administrator who can sign in. Make another one first.",
  );
}
