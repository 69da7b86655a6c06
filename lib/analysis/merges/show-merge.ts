import * as z from "zod";
import { openPlace } from "@/lib/analysis/editor/workspace-file";
import { query } from "@/lib/kernel/operations/operation";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { mergeSources } from "@/lib/text/compare/merge-sources";
import { loadParties, mergeAddress } from "./merge-parties";
import { openBranch } from "./open-branch";

export const showMerge = query({
  name: "merge.show",
  summary:
    "What merging a version's changes into a file of a development or maintenance location would give, with conflicts marked.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  input: mergeAddress,
  output: z.object({
    application: z.string(),
    status: z.string(),
    name: z.string(),
    type: z.string(),
    version: z.number(),
    ref: z.string().optional(),
    /** The latest version that the file and that version both grew from. Null where none is known. */
    baseVersion: z.number().nullable(),
    path: z.string(),
    codePage: z.string(),
    /** Of the file, which saving needs. */
    hash: z.string(),
    /** The file has that version's changes already. */
    merged: z.boolean(),
    texts: z.object({ base: z.string(), mine: z.string(), theirs: z.string() }),
    text: z.string(),
    conflicts: z.number(),
    /** How many of the version's changes came in without a conflict. */
    taken: z.number(),
    notes: z.array(z.string()),
  }),
  async run({ tx }, input) {
    const place = await openBranch(tx, await openPlace(tx, input), input.ref);
    const { file, ...parties } = await loadParties(tx, place, input);
    const { texts, baseVersion } = parties;
    const result = mergeSources(baseVersion ? texts : { ...texts, base: null }, objectType(file.type), {
      mine: `mine: ${input.ref ?? input.status}`,
      base: `before both: version ${baseVersion}`,
      theirs: `theirs: version ${input.version}`,
    });
    return { ...input, ...file, ...parties, ...result };
  },
});
