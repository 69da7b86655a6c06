import { sql } from "drizzle-orm";
import * as z from "zod";
import { findMarks } from "@/lib/text/compare/conflict-marks";
import { editedText } from "@/lib/analysis/editor/workspace-file";
import { openForWriting, writeText } from "@/lib/analysis/editor/write-text";
import { sha256 } from "@/lib/platform/vocabulary/fields";
import { operation } from "@/lib/kernel/operations/operation";
import { Refusal } from "@/lib/text/refusal";
import { loadParties, mergeAddress } from "./merge-parties";
import { recordMerge } from "@/lib/analysis/lineage/merged-lineage";
import { openBranch, requireFreeBranch } from "./open-branch";

export const saveMerge = operation({
  name: "merge.save",
  summary:
    "Write a merged text, free of conflict marks, over the file that was merged. It then counts as descending from the version too.",
  right: "sign-in",
  access: {
    kind: "events",
    needs: "modify",
    targets: ({ application, status }) => ({ application, status }),
  },
  input: mergeAddress.extend({
    hash: sha256.describe("The SHA-256 that the file had when it was opened."),
    text: editedText,
  }),
  output: z.object({ hash: z.string(), path: z.string() }),
  async run(context, input) {
    const { tx } = context;
    const place = await openBranch(tx, await openForWriting(tx, input), input.ref);
    await requireFreeBranch(context.apart, place, input.ref);
    const { objectId, file, texts, baseVersion, lineage } = await loadParties(tx, place, input);
    const [mark] = findMarks(input.text.split(/\r\n?|\n/), [texts.mine, texts.theirs]);
    if (mark !== undefined)
      throw new Refusal(
        "invalid",
        "conflict-marks-left",
        `Line ${mark + 1} is a conflict mark, so nothing was saved. Choose what stays there, and remove the marks.`,
        "text",
      );
    const { hash } = await writeText(context, place, file, input, {
      action: "file.merged",
      details: { version: input.version, baseVersion, ...(input.ref && { ref: input.ref }) },
    });
    const merged = sql`select ${objectId}::int as object_id, ${lineage}::int4multirange as lineage`;
    await recordMerge(tx, place.status.id, hash, merged);
    return { hash, path: file.path };
  },
});
