import { eq, sql } from "drizzle-orm";
import * as z from "zod";
import { deactivatedVersions } from "@/db/archive";
import { type Application, findApplication } from "@/lib/estate/applications/find";
import { requireIdle } from "@/lib/estate/applications/in-use";
import { operation } from "@/lib/kernel/operations/operation";
import { array, type Database } from "@/lib/platform/runtime/database";
import { text } from "@/lib/platform/vocabulary/fields";
import { matchList } from "./standing";
import { describeOutcome, forAudit, sortOut, versionOutcome, versionSelection } from "./version-outcome";

async function deactivatedIn(db: Database, { id }: Application): Promise<Set<number>> {
  const found = await db.select().from(deactivatedVersions).where(eq(deactivatedVersions.applicationId, id));
  return new Set(found.map(({ versionId }) => versionId));
}

function idsOf(versions: readonly { id: number }[]): ReturnType<typeof array> {
  return array(
    versions.map(({ id }) => id),
    "int",
  );
}

const entriesArgument = { usage: "<entries...>", help: "each is NAME,TYPE[,VERSION]" };

export const deactivateVersions = operation({
  name: "version.deactivate",
  summary:
    "Keep events from moving versions, or building with them. An entry without a version means the latest.",
  right: "administer",
  access: { kind: "none", targets: ({ application }) => ({ application }) },
  input: versionSelection.extend({
    reason: text(2000).trim().default("").describe("Why, for whoever meets it."),
    evenIfDeployed: z
      .boolean()
      .default(false)
      .describe("Also what test or production holds, or was built with. It stays there."),
  }),
  output: versionOutcome,
  command: {
    words: "version deactivate",
    arguments: { application: "<app>", list: entriesArgument },
    print: (outcome) => describeOutcome(outcome, "deactivated."),
  },
  async run({ tx, user, audit }, { list, reason, evenIfDeployed, ...input }) {
    const application = await findApplication(tx, input.application, "for update");
    const { id, name } = application;
    await requireIdle(tx, application, `No version of ${name} can be deactivated`);
    const already = await deactivatedIn(tx, application);
    const outcome = sortOut(
      await matchList(tx, application, list, { latest: true }),
      "deactivated",
      (version) => {
        if (version.place === "purged") return "it has been purged";
        if (already.has(version.id)) return "it is deactivated already";
        return version.deployed && !evenIfDeployed
          ? `${version.needed}, and deployed versions are left alone unless you ask for them`
          : null;
      },
    );
    await tx.execute(sql`
      insert into deactivated_versions (version_id, application_id, reason, username)
      select unnest(${idsOf(outcome.versions)}), ${id}, ${reason}, ${user.name}`);
    const details = { reason, evenIfDeployed, ...forAudit(outcome.versions) };
    audit({ action: "version.deactivated", subject: name, application: name, details });
    return outcome;
  },
});

export const reactivateVersions = operation({
  name: "version.reactivate",
  summary: "Take back the deactivation of versions.",
  right: "administer",
  access: { kind: "none", targets: ({ application }) => ({ application }) },
  input: versionSelection,
  output: versionOutcome,
  command: {
    words: "version reactivate",
    arguments: { application: "<app>", list: entriesArgument },
    print: (outcome) => describeOutcome(outcome, "reactivated."),
  },
  async run({ tx, audit }, input) {
    const application = await findApplication(tx, input.application, "for update");
    const deactivated = await deactivatedIn(tx, application);
    const { versions } = sortOut(await matchList(tx, application, input.list), "reactivated", ({ id }) =>
      deactivated.has(id) ? null : "it is not deactivated",
    );
    await tx.execute(
      sql`delete from deactivated_versions where version_id in (select unnest(${idsOf(versions)}))`,
    );
    const { name } = application;
    audit({ action: "version.reactivated", subject: name, application: name, details: forAudit(versions) });
    return { versions, passedOver: [] };
  },
});
