import * as z from "zod";
import {
  formatListEntry,
  MOST_LIST_ENTRIES,
  parseListEntry,
  parseObjectList,
} from "@/lib/text/formats/object-list";
import { installedTypes } from "./installed-types";

export const listEntry = z.object({
  name: z.string().describe("An object's name, or a range."),
  type: z.string().describe("A type's code, or * for all."),
  version: z.int().optional().describe("This version."),
  status: z.string().optional().describe("The version that this status holds."),
});

/** An object list as PAC writes it, or as entries. Both pass through the same reader. */
export const listInput = z
  .union([z.string(), z.array(listEntry).max(MOST_LIST_ENTRIES)])
  .transform((list) =>
    typeof list === "string"
      ? parseObjectList(list, installedTypes())
      : list.map((entry, at) => parseListEntry(formatListEntry(entry), at + 1, installedTypes())),
  )
  .describe("The objects: entries, or a text with NAME,TYPE[,VERSION or STATUS] on each line.");
