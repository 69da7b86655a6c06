import { saved } from "@/lib/text/formats/printing";
import { eq } from "drizzle-orm";
import * as z from "zod";
import { links, paths, statuses } from "@/db/applications";
import { retentionRules } from "@/db/archive";
import { copyViewRules } from "@/lib/analysis/view-security/policy";
import { copyXrefMode } from "@/lib/dictionary/implementation/xref-mode";
import { applicationView, viewApplications } from "@/lib/estate/applications/application-view";
import { copyLinkTo } from "@/lib/estate/applications/copy-link";
import { createApplication } from "@/lib/estate/applications/create-application";
import { findApplication } from "@/lib/estate/applications/find";
import { withoutStamps } from "@/lib/estate/applications/without-stamps";
import { operation } from "@/lib/kernel/operations/operation";
import { only } from "@/lib/platform/runtime/database";
import { applicationName, copyName } from "@/lib/platform/vocabulary/fields";

export const copyApplication = operation({
  name: "application.copy",
  summary:
    "Add an application with another's settings, links and paths. It gets new folders, and no objects.",
  right: "administer",
  access: {
    kind: "applications",
    needs: "modify",
    targets: ({ application, to }) => ({ application, newApplication: to }),
  },
  input: z.object({ application: applicationName, to: copyName }),
  output: applicationView,
  command: {
    words: "application copy",
    arguments: { application: "<app>", to: "<new-name>" },
    print: saved,
  },
  async run(context, input) {
    const { tx, user, audit } = context;
    const original = await findApplication(tx, input.application);
    const copy = await createApplication(
      tx,
      audit,
      { ...withoutStamps(original), name: input.to, prefix: "", eventNumber: 0, addedBy: user.name },
      "to",
    );
    const linked = await tx
      .select()
      .from(links)
      .innerJoin(statuses, eq(statuses.id, links.statusId))
      .where(eq(links.applicationId, original.id));
    for (const { links: link, statuses: status } of linked) await copyLinkTo(context, link, copy, status);
    for (const path of await tx
      .select()
      .from(paths)
      .where(eq(paths.applicationId, original.id))
      .orderBy(paths.id)) {
      await tx.insert(paths).values({ ...withoutStamps(path), applicationId: copy.id, addedBy: user.name });
    }
    for (const rules of await tx
      .select()
      .from(retentionRules)
      .where(eq(retentionRules.applicationId, original.id)))
      await tx
        .insert(retentionRules)
        .values({ ...rules, applicationId: copy.id, revision: 1, modifiedBy: user.name });
    await copyViewRules(tx, original.id, copy.id);
    await copyXrefMode(context, original.id, copy.id);
    audit({
      action: "application.copied",
      subject: copy.name,
      application: copy.name,
      details: { from: original.name },
    });
    return only(await viewApplications(tx, [copy]));
  },
});
