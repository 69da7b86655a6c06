import { eq } from "drizzle-orm";
import { applications } from "@/db/applications";
import type { Audit } from "@/lib/kernel/audit/audited-transaction";
import { loadDefaults } from "@/lib/estate/defaults/defaults";
import { Refusal } from "@/lib/text/refusal";
import { type Database, only } from "@/lib/platform/runtime/database";
import type { Application } from "./find";

export const MOST_STEP_APPLICATIONS = 8;

export async function applicationExists(db: Database, name: string): Promise<boolean> {
  return (await db.$count(applications, eq(applications.name, name))) > 0;
}

export async function requireFreeApplicationName(db: Database, name: string, field: string): Promise<void> {
  if (await applicationExists(db, name))
    throw new Refusal(
      "conflict",
      "name-taken",
      `There is an application ${name} already. Choose another name.`,
      field,
    );
}

/** `field` is the input that gave the name. */
export async function createApplication(
  tx: Database,
  audit: Audit,
  values: typeof applications.$inferInsert,
  field = "application",
): Promise<Application> {
  await requireFreeApplicationName(tx, values.name, field);
  const { applications: usual, skeletons } = await loadDefaults(tx);
  const {
    level = usual.level,
    requiresRequest = usual.requiresRequest,
    description = skeletons.application,
  } = values;
  const filled = { ...values, level, requiresRequest, description };
  const application = only(await tx.insert(applications).values(filled).returning());
  audit({
    action: "application.added",
    subject: values.name,
    application: values.name,
    details: filled,
  });
  return application;
}
