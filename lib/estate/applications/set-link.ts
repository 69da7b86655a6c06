import { eq } from "drizzle-orm";
import * as z from "zod";
import { links } from "@/db/applications";
import { stepTargets } from "@/lib/kernel/operations/access";
import { operation, type ReadContext } from "@/lib/kernel/operations/operation";
import { locationInput, locationKindOf } from "@/lib/platform/locations/kinds";
import { layout } from "@/lib/platform/locations/layout";
import { only } from "@/lib/platform/runtime/database";
import {
  applicationName,
  codePage,
  described,
  entityName,
  modified,
  requireRevision,
  revision,
  statusName,
  text,
} from "@/lib/platform/vocabulary/fields";
import { builtInFault } from "@/lib/platform/vocabulary/status-types";
import { normalizeName } from "@/lib/text/formats/names";
import { listSome, Refusal, refuseIf } from "@/lib/text/refusal";
import { MOST_STEP_APPLICATIONS } from "./create-application";
import { type Application, findApplication, findStatus, type Link, linkIfAny } from "./find";
import { findTable } from "./find-translation-table";
import { requireIdle } from "./in-use";
import { linkView, viewLink } from "./link-view";

/** Checks what the settings name, and answers the step applications as they are stored. */
async function checkSettings(
  { tx, config }: ReadContext,
  application: Application,
  link: Link | undefined,
  given: { command?: string | null; translationTable?: string | null; stepApplications?: string[] | null },
): Promise<Partial<Pick<Link, "stepApplicationIds">>> {
  const { command, translationTable, stepApplications } = given;
  const commands = Object.keys(config.linkCommands);
  if (typeof command === "string" && command !== link?.command && !commands.includes(command)) {
    throw new Refusal(
      "forbidden",
      "not-listed-by-operator",
      `The operator has not listed a command ${command} under "linkCommands" in config.json.${commands.length > 0 ? ` There are: ${listSome(commands)}.` : ""}`,
      "command",
    );
  }
  if (translationTable) await findTable(tx, translationTable);
  if (stepApplications === undefined) return {};
  if (stepApplications === null) return { stepApplicationIds: null };
  if (stepApplications.includes(application.name))
    throw new Refusal(
      "invalid",
      "own-step-application",
      `${application.name} cannot be its own step application.`,
      "stepApplications",
    );
  const stepApplicationIds: number[] = [];
  for (const step of new Set(stepApplications)) stepApplicationIds.push((await findApplication(tx, step)).id);
  return { stepApplicationIds };
}

export const setLink = operation({
  name: "link.set",
  summary:
    "Link an application to a status, or change the link. A new location gets no files until an event or you put them there.",
  right: "administer",
  access: {
    kind: "links",
    needs: "modify",
    targets: ({ application, status, translationTable, stepApplications }) => ({
      application,
      status,
      translationTable,
      ...stepTargets(stepApplications),
    }),
  },
  input: z.object({
    application: applicationName,
    status: statusName,
    revision,
    location: locationInput
      .optional()
      .describe("Where its files are. A new link without one gets a folder under the data folder."),
    folder: text(4000)
      .min(1)
      .optional()
      .describe('A folder for its files. It is short for a location of the kind "folder".'),
    layout: layout
      .optional()
      .describe("Each file at its version's path, or a Natural library with SRC, GP and RES."),
    command: text(100)
      .nullable()
      .optional()
      .describe('One of "linkCommands" in config.json, to run after each deploy and undo. Null is none.'),
    translationTable: entityName
      .nullable()
      .optional()
      .describe("The file translation table for its DDMs. Null is none."),
    stepApplications: z
      .array(entityName)
      .max(MOST_STEP_APPLICATIONS, `at most ${MOST_STEP_APPLICATIONS} are allowed`)
      .nullable()
      .optional()
      .describe(
        "Step applications that count in this status, in place of the application's. Null goes back to the application's.",
      ),
    ...described,
    codePage: codePage
      .nullable()
      .optional()
      .describe("The code page of its files, where the bytes cannot tell."),
    library: text(8).overwrite(normalizeName).nullable().optional().describe("Its Natural library."),
    dbid: z
      .int()
      .min(0)
      .max(65_534)
      .refine((dbid) => dbid !== 255, "255 is reserved")
      .nullable()
      .optional()
      .describe("The database of its system file."),
    fnr: z.int().min(0).max(5000).nullable().optional().describe("The number of its system file."),
  }),
  output: linkView,
  async run(
    context,
    {
      application: applicationName,
      status: statusName,
      revision,
      folder,
      location: given,
      stepApplications,
      ...fields
    },
  ) {
    const { tx, user, audit } = context;
    const application = await findApplication(tx, applicationName, "for update");
    const status = await findStatus(tx, statusName);
    refuseIf(builtInFault(status, "linked"));
    const link = await linkIfAny(tx, application, status);
    const subject = `${application.name} in ${status.name}`;
    if (link) requireRevision(subject, link, revision);

    const columns = {
      ...fields,
      ...(await checkSettings(context, application, link, { ...fields, stepApplications })),
    };

    if (folder !== undefined && given)
      throw new Refusal(
        "invalid",
        "conflicting-options",
        "A link has one location. Give a folder or a repository, not both.",
        "folder",
      );
    const wanted = folder === undefined ? given : { kind: "folder" as const, path: folder };
    const stays =
      link &&
      (!wanted ||
        (wanted.kind === link.location.kind && locationKindOf(wanted).isSame(link.location, wanted)));
    if (link && (!stays || (fields.layout ?? link.layout) !== link.layout))
      await requireIdle(
        tx,
        application,
        `A location of ${application.name} cannot ${stays ? "get another layout" : "move"}`,
      );
    if ((wanted ?? link?.location)?.kind === "zos" && (fields.layout ?? link?.layout ?? "kept") !== "kept")
      throw new Refusal(
        "invalid",
        "layout-not-for-data-sets",
        "Data sets have members, and no other layout. Choose the layout kept.",
        "layout",
      );
    const input = wanted ?? { kind: "folder" };
    const location = stays
      ? link.location
      : await locationKindOf(input).take(context, input, {
          id: link?.id,
          application: application.name,
          status: status.name,
        });
    const saved = link
      ? await tx
          .update(links)
          .set({ ...columns, location, ...modified(link, user) })
          .where(eq(links.id, link.id))
          .returning()
      : await tx
          .insert(links)
          .values({
            ...columns,
            location,
            applicationId: application.id,
            statusId: status.id,
            addedBy: user.name,
          })
          .returning();
    audit({
      action: link ? "link.modified" : "link.added",
      subject,
      application: application.name,
      details: { ...fields, stepApplications, location },
    });
    return viewLink(tx, application, status, only(saved));
  },
});
