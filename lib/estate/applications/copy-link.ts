import * as z from "zod";
import { links } from "@/db/applications";
import { type ChangeContext, operation } from "@/lib/kernel/operations/operation";
import { takeDefaultFolder } from "@/lib/platform/locations/choose-folder";
import { only } from "@/lib/platform/runtime/database";
import { entityName } from "@/lib/platform/vocabulary/fields";
import { builtInFault } from "@/lib/platform/vocabulary/status-types";
import { Refusal, refuseIf } from "@/lib/text/refusal";
import {
  type Application,
  findApplication,
  findLink,
  findStatus,
  type Link,
  linkIfAny,
  type Status,
} from "./find";
import { describeLink, linkView, viewLink } from "./link-view";
import { withoutStamps } from "./without-stamps";

/** The library, DBID and FNR say where the original is, so the copy has none. */
export async function copyLinkTo(
  context: ChangeContext,
  original: Link,
  application: Application,
  status: Status,
): Promise<Link> {
  const { tx, user, audit } = context;
  const location = {
    kind: "folder" as const,
    path: await takeDefaultFolder(context, application.name, status.name),
  };
  const values = {
    ...withoutStamps(original),
    applicationId: application.id,
    statusId: status.id,
    location,
    stepApplicationIds: original.stepApplicationIds?.filter((id) => id !== application.id) ?? null,
    library: null,
    dbid: null,
    fnr: null,
    addedBy: user.name,
  };
  audit({
    action: "link.added",
    subject: `${application.name} in ${status.name}`,
    application: application.name,
    details: {
      location,
      codePage: original.codePage,
      layout: original.layout,
      command: original.command,
      translationTable: original.translationTable,
    },
  });
  return only(await tx.insert(links).values(values).returning());
}

export const copyLink = operation({
  name: "link.copy",
  summary: "Add a link with another's settings, apart from its library. It gets a new folder.",
  right: "administer",
  access: {
    kind: "links",
    needs: "modify",
    targets: ({ application, toApplication, status, toStatus }) => ({
      application: [application, toApplication],
      status: [status, toStatus],
    }),
  },
  input: z.object({
    application: entityName.describe("The application of the link to copy."),
    status: entityName.describe("The status of the link to copy."),
    toApplication: entityName
      .optional()
      .describe("The application that gets the copy, in place of the same one."),
    toStatus: entityName.describe("The status of the new link."),
  }),
  output: linkView,
  command: {
    words: "link copy",
    arguments: { application: "<app>", status: "<status>", toStatus: "<new-status>" },
    flags: { toApplication: "--app <app>" },
    print: describeLink,
  },
  async run(context, input) {
    const { tx } = context;
    const original = await findLink(
      tx,
      await findApplication(tx, input.application),
      await findStatus(tx, input.status),
    );
    const application = await findApplication(tx, input.toApplication ?? input.application, "for update");
    const status = await findStatus(tx, input.toStatus);
    refuseIf(builtInFault(status, "linked"));
    if (await linkIfAny(tx, application, status))
      throw new Refusal(
        "conflict",
        "link-exists",
        `${application.name} is linked to ${status.name} already. Change that link, or choose another status.`,
        "toStatus",
      );
    return viewLink(tx, application, status, await copyLinkTo(context, original, application, status));
  },
});
