import { eq } from "drizzle-orm";
import * as z from "zod";
import { applications } from "@/db/applications";
import { renameInLimits } from "@/lib/kernel/access/rename-limits";
import { operation } from "@/lib/kernel/operations/operation";
import { only } from "@/lib/platform/runtime/database";
import { applicationName, changedName, modified } from "@/lib/platform/vocabulary/fields";
import { saved } from "@/lib/text/formats/printing";
import { refuseIf } from "@/lib/text/refusal";
import { applicationView, viewApplications } from "./application-view";
import { applicationRenameFault } from "./configured-names";
import { requireFreeApplicationName } from "./create-application";
import { findApplication } from "./find";

export const renameApplication = operation({
  name: "application.rename",
  summary:
    "Give an application another name. Its folders, events, approvals and everyone's access to it stay as they are.",
  right: "administer",
  access: {
    kind: "applications",
    needs: "modify",
    targets: ({ application, to }) => ({ application, newApplication: to }),
  },
  input: z.object({ application: applicationName, to: changedName }),
  output: applicationView,
  command: {
    words: "application rename",
    arguments: { application: "<app>", to: "<new-name>" },
    print: saved,
  },
  async run({ tx, config, user, audit }, { to, ...input }) {
    const application = await findApplication(tx, input.application, "for update");
    await requireFreeApplicationName(tx, to, "to");
    refuseIf(applicationRenameFault(config, application.name, to));
    const renamed = await tx
      .update(applications)
      .set({ name: to, ...modified(application, user) })
      .where(eq(applications.id, application.id))
      .returning();
    await renameInLimits(tx, "applications", application.name, to);
    // Earlier records keep the old name, so each name's trail leads to the other.
    for (const name of [application.name, to])
      audit({
        action: "application.renamed",
        subject: name,
        application: name,
        details: { from: application.name, to },
      });
    return only(await viewApplications(tx, renamed));
  },
});
