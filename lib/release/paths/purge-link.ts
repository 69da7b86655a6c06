import { purged } from "@/lib/text/formats/printing";
import { and, eq, or } from "drizzle-orm";
import * as z from "zod";
import { links, paths } from "@/db/applications";
import { events } from "@/db/events";
import { findApplication, findLink, findStatus } from "@/lib/estate/applications/find";
import { requireIdle, requireNothingPlaced } from "@/lib/estate/applications/in-use";
import { linkView, viewLink } from "@/lib/estate/applications/link-view";
import { operation } from "@/lib/kernel/operations/operation";
import { applicationName, statusName } from "@/lib/platform/vocabulary/fields";
import { settleOpenEvents } from "@/lib/release/approvals/approval-rules";

export const purgeLink = operation({
  name: "link.purge",
  summary:
    "Remove a link whose status holds nothing, with the paths to and from it. Its folder and its history stay.",
  right: "administer",
  access: { kind: "links", needs: "modify", targets: ({ application, status }) => ({ application, status }) },
  input: z.object({ application: applicationName, status: statusName }),
  output: linkView,
  command: {
    words: "link purge",
    arguments: { application: "<app>", status: "<status>" },
    print: (gone) => purged({ name: `${gone.application} in ${gone.status}` }),
  },
  async run({ tx, audit }, input) {
    const application = await findApplication(tx, input.application, "for update");
    const status = await findStatus(tx, input.status);
    const link = await findLink(tx, application, status);
    const subject = `${application.name} in ${status.name}`;
    await requireIdle(tx, application, `The link of ${subject} cannot be purged`);
    await requireNothingPlaced(tx, application, `The link of ${subject} cannot be purged`, status);

    const touching = and(
      eq(paths.applicationId, application.id),
      or(eq(paths.fromStatusId, status.id), eq(paths.toStatusId, status.id)),
    );
    const { rowCount } = await tx.delete(paths).where(touching);
    await tx.delete(links).where(eq(links.id, link.id));
    await settleOpenEvents(tx, eq(events.applicationId, application.id));
    audit({
      action: "link.purged",
      subject,
      application: application.name,
      details: { location: link.location, paths: rowCount },
    });
    return viewLink(tx, application, status, link);
  },
});
