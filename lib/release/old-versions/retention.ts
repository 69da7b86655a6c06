import { eq } from "drizzle-orm";
import * as z from "zod";
import { retentionRules } from "@/db/archive";
import { type Application, findApplication } from "@/lib/estate/applications/find";
import { entityName, requireRevision, revision } from "@/lib/platform/vocabulary/fields";
import { operation } from "@/lib/kernel/operations/operation";
import type { Database } from "@/lib/platform/runtime/database";

const versions = z.int().min(0).max(9999);
const days = z.int().min(0).max(36_500);
const rules = z.object({
  /** This many of each object's newest versions stay in CONTROL, and so does any version younger than the days. */
  keepVersions: versions,
  keepDays: days,
  /** The same for a purge or retirement from ARCHIVE, with the days counted from the archiving. */
  keepArchivedVersions: versions,
  keepArchivedDays: days,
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
  input: rules.partial().extend({ application: entityName, revision }),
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
