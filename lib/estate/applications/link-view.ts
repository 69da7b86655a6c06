import { facts } from "@/lib/text/formats/printing";
import { inArray } from "drizzle-orm";
import * as z from "zod";
import { applications } from "@/db/applications";
import { locationAddress } from "@/lib/platform/locations/kinds";
import { layout } from "@/lib/platform/locations/layout";
import { openLocation } from "@/lib/platform/locations/open-location";
import { describedView, stampsView } from "@/lib/platform/vocabulary/fields";
import type { Database } from "@/lib/platform/runtime/database";
import type { Application, Link, Status } from "./find";

export const linkView = z.object({
  application: z.string(),
  status: z.string(),
  location: locationAddress,
  /** The location in one line. */
  shownAs: z.string(),
  layout,
  command: z.string().nullable(),
  translationTable: z.string().nullable(),
  /** Null where the application's own count. */
  stepApplications: z.array(z.string()).nullable(),
  codePage: z.string().nullable(),
  library: z.string().nullable(),
  dbid: z.number().nullable(),
  fnr: z.number().nullable(),
  ...describedView,
  ...stampsView,
});

export async function viewLink(
  db: Database,
  application: Application,
  status: Status,
  link: Link,
): Promise<z.input<typeof linkView>> {
  const ids = link.stepApplicationIds;
  const steps = ids?.length ? await db.select().from(applications).where(inArray(applications.id, ids)) : [];
  return {
    ...link,
    application: application.name,
    status: status.name,
    shownAs: openLocation(link.location).shownAs,
    stepApplications: ids && ids.flatMap((id) => steps.find((step) => step.id === id)?.name ?? []),
  };
}

export function describeLink(link: z.output<typeof linkView>): string {
  return facts({
    Application: link.application,
    Status: link.status,
    [link.location.kind === "folder" ? "Folder" : "Location"]: link.shownAs,
    Layout: link.layout === "kept" ? null : link.layout,
    Command: link.command,
    "Translation table": link.translationTable,
    "Step applications": link.stepApplications && (link.stepApplications.join(", ") || "none"),
    "Code page": link.codePage,
    Library: link.library,
    DBID: link.dbid,
    FNR: link.fnr,
    Description: link.description,
    Keywords: link.keywords.join(", "),
  });
}
