import { eq } from "drizzle-orm";
import * as z from "zod";
import { links, statuses } from "@/db/applications";
import { versions } from "@/db/objects";
import { findApplication } from "@/lib/estate/applications/find";
import { byLifeCycle, isWorkspace } from "@/lib/platform/vocabulary/status-types";
import { systemFilePath } from "@/lib/platform/locations/layout";
import { hashFiles, type LocationAddress, NOT_A_FILE } from "@/lib/platform/locations/location";
import { openLocation } from "@/lib/platform/locations/open-location";
import { findObject } from "@/lib/estate/objects/find-object";
import { query } from "@/lib/kernel/operations/operation";
import { Refusal } from "@/lib/text/refusal";
import { fileAddress } from "./workspace-file";

export const listWorkspaces = query({
  name: "editor.workspaces",
  summary:
    "The development and maintenance statuses in which an object could be edited, and whether its file is there.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  forPages: true,
  input: fileAddress.omit({ status: true }),
  output: z.object({ items: z.array(z.object({ status: z.string(), present: z.boolean() })) }),
  async run({ tx }, input) {
    const application = await findApplication(tx, input.application);
    const object = await findObject(tx, application, input.name, input.type);
    const known = await tx
      .selectDistinct({ path: versions.sourcePath, codePage: versions.codePage })
      .from(versions)
      .where(eq(versions.objectId, object.id));
    const paths = known.flatMap(({ path, codePage }) => (path && codePage !== "binary" ? path : []));
    if (paths.length === 0) return { items: [] };
    const linked = await tx
      .select({ name: statuses.name, type: statuses.type, location: links.location, layout: links.layout })
      .from(links)
      .innerJoin(statuses, eq(statuses.id, links.statusId))
      .where(eq(links.applicationId, application.id));
    const workspaces = linked.filter(({ type }) => isWorkspace(type)).sort(byLifeCycle);
    return {
      items: await Promise.all(
        workspaces.map(async ({ name, location, layout }) => ({
          status: name,
          present: await holdsAny(
            location,
            layout === "kept"
              ? paths
              : [...paths, ...paths.map((path) => systemFilePath(input.type, "source", path))],
          ),
        })),
      ),
    };
  },
});

/** Every object's page asks this, so it looks where versions have been and lists no folder. Opening searches in full. */
async function holdsAny(location: LocationAddress, paths: readonly string[]): Promise<boolean> {
  const opened = openLocation(location);
  // A page must not wait for a remote.
  if (opened.history || location.kind === "zos") return true;
  try {
    return [...(await hashFiles(opened, paths)).values()].some((hash) => hash !== NOT_A_FILE);
  } catch (error) {
    // Opening the file says what is wrong with its location.
    if (error instanceof Refusal) return false;
    throw error;
  }
}
