import { eq } from "drizzle-orm";
import * as z from "zod";
import { retentionRules } from "@/db/archive";
import { type Application, findApplication } from "@/lib/estate/applications/find";
import { operation } from "@/lib/kernel/operations/operation";
import type { Database } from "@/lib/platform/runtime/database";
import { applicationName, requireRevision, revision } from "@/lib/platform/vocabulary/fields";

const versions = z.int().min(0).max(9999);
const days = z.int().min(0).max(36_500);
const rules = z.object({
  keepVersions: versions.describe("How many of each object's newest versions stay in CONTROL."),
  keepDays: days.describe("How many days a version stays in CONTROL."),
  keepArchivedVersions: versions.describe("How many of each object's newest versions stay in ARCHIVE."),
  keepArchivedDays: days.describe("How many days a version stays in ARCHIVE, from its archiving."),
});
export const retentionView = rules.extend({ revision: z.number() });
export type Retention = z.output<typeof retentionView>;

const usual = { keepVersions: 3, keepDays: 0, keepArchivedVersions: 0, keepArchivedDays: 0, revision: 0 };

export async function loadRetention(
  db: Database,
  { id }: Application,
): Promise<Retention & { modifiedBy?: string }> {
  const [found] = await db.select().from(retentionRules).where(eq(retentionRules.applicationId, id));
  return found ?? usual;
}

export const setRetention = operation({
  name: "archive.setRetention",
  summary: "Say how many versions of each object, and how young ones, are never archived or purged.",
  right: "administer",
  access: { kind: "applications", needs: "modify", targets: ({ application }) => ({ application }) },
  input: rules.partial().extend({ application: applicationName, revision }),
  output: retentionView,
  async run({ tx, user, audit }, { application: name, revision, ...changes }) {
    const application = await findApplication(tx, name, "for update");
    const before = await loadRetention(tx, application);
    requireRevision(`The retention of ${name}`, before, revision);
    const given = Object.entries(changes).filter(([, value]) => value !== undefined);
    const after = rules.parse({ ...before, ...Object.fromEntries(given) });
    const values = { ...after, revision: before.revision + 1, modifiedBy: user.name };
    await tx
      .insert(retentionRules)
      .values({ ...values, applicationId: application.id })
      .onConflictDoUpdate({ target: retentionRules.applicationId, set: values });
    audit({ action: "application.retention-set", subject: name, application: name, details: after });
    return values;
  },
});
