import * as z from "zod";
import { text } from "@/lib/platform/vocabulary/fields";
import { takeDefaultFolder, takeFolder } from "../choose-folder";
import type { LocationKind } from "../kinds";
import { FolderLocation } from "./folder-location";

const address = z.object({ kind: z.literal("folder"), path: z.string() });
/** Without a path, a link keeps its folder or gets a new one under the data folder. */
const input = z.object({
  kind: z.literal("folder").describe("A folder on the server."),
  path: text(4000).min(1).optional().describe("The folder's path."),
});

const behaviour: LocationKind<z.output<typeof address>, z.output<typeof input>> = {
  open: ({ path }) => new FolderLocation(path),
  isSame: (held, { path = held.path }) => path === held.path,
  take: async (context, { path }, { id, application, status }) => ({
    kind: "folder",
    path: path ? await takeFolder(context, path, id) : await takeDefaultFolder(context, application, status),
  }),
};

export const folderKind = { address, input, ...behaviour };
