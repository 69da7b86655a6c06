import { randomUUID } from "node:crypto";
import { users } from "@/db/access";
import type { Audit } from "@/lib/kernel/audit/audited-transaction";
import type { Profile } from "@/lib/text/formats/profile";
import type { Database } from "@/lib/platform/runtime/database";
import { requireFreeName } from "./principals";
import { changeProfile, loadDefaultProfile } from "./profiles";
import type { Right } from "./rights";

/** Answers the new user's id. */
export async function createUser(
  tx: Database,
  audit: Audit,
  name: string,
  fullName: string,
  rights: Right[],
  change?: Partial<Profile>,
): Promise<string> {
  await requireFreeName(tx, name, "user");
  const id = randomUUID();
  const profile = changeProfile(await loadDefaultProfile(tx), change);
  await tx.insert(users).values({ id, username: name, name: fullName, rights, profile });
  audit({ action: "user.added", subject: name, details: { fullName, rights, profile } });
  return id;
}
