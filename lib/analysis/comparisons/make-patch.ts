import * as z from "zod";
import { query } from "@/lib/kernel/operations/operation";
import { nameSearchText } from "@/lib/platform/vocabulary/fields";
import { findObjectType } from "@/lib/platform/vocabulary/installed-types";
import { patchFiles } from "@/lib/text/compare/compare-files";
import { counted } from "@/lib/text/formats/counted";
import { Refusal } from "@/lib/text/refusal";
import { collate } from "./collate";
import { findPair } from "./find-pair";
import { openSides } from "./open-side";
import { type LoadedPair, streamPairs, unpackPart } from "./pairs";
import { comparison } from "./side-address";

const LARGEST_PATCH = 64 * 2 ** 20;

export const makePatch = query({
  name: "compare.patch",
  summary:
    "A unified diff of two objects, or of all that differs in two lists. It applies in the first side's folder with patch -p1 or git apply.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  lengthy: true,
  input: comparison.extend({
    of: z.enum(["objects", "lists"]).describe("Whether the sides are single objects or lists."),
    search: nameSearchText,
    marks: z
      .array(z.enum(["!", ">", "<", "="]))
      .optional()
      .describe("Of lists, only the rows with these marks."),
    context: z.int().min(0).max(1_000_000).optional().describe("How many lines to give around each change."),
  }),
  output: z.object({ equal: z.boolean(), base64: z.string(), notes: z.array(z.string()) }),
  async run(context, input) {
    const sides = await openSides(context, input);
    const single = input.of === "objects" ? await findPair(context.tx, sides, input) : undefined;
    const notes = new Set(single?.notes ?? sides.flatMap((side) => side.notes));
    const patches: Buffer[] = [];
    let [size, equal] = [0, true];
    async function* differing(): AsyncGenerator<LoadedPair[]> {
      const { moved, pairs } = await collate(context.tx, sides, input, {
        search: input.search,
        marks: (["!", ">", "<"] as const).filter((mark) => input.marks?.includes(mark) ?? true),
        withContents: true,
      });
      if (moved.count > 0 && !input.marks)
        notes.add(
          `This patch does not move ${counted(moved.count, "unchanged file")} that the second side has under another path: ${moved.some.join(", ")}${moved.count > moved.some.length ? ", and others" : ""}.`,
        );
      for await (const batch of pairs) {
        equal = false;
        yield* streamPairs(
          sides,
          input,
          batch.flatMap(({ contents }) => contents ?? []),
        );
      }
    }
    for await (const loaded of single ? streamPairs(sides, input, [single]) : differing()) {
      for (const { type, before, after } of loaded) {
        // Under two names, patch and git apply would each pick a file by a rule of their own.
        const path = (before ?? after)?.path;
        const result = patchFiles(
          before && { ...unpackPart(before), path: `a/${path}` },
          after && { ...unpackPart(after), path: `b/${path}` },
          { ignore: input.ignore, type: findObjectType(type) },
          input.context,
        );
        if (!single && before && after && before.path !== after.path)
          notes.add(`${path}: it has moved to ${after.path}, which this patch does not do.`);
        if (!result.equal && [before, after].some((side) => side?.codePage === "binary"))
          notes.add(`${path}: it is not text, so this patch does not change it.`);
        equal &&= result.equal;
        for (const note of result.notes)
          notes.add(single || note.startsWith("Ignored") ? note : `${path}: ${note}`);
        for (const piece of result.pieces) {
          if ((size += piece.length) > LARGEST_PATCH)
            throw new Refusal(
              "invalid",
              "too-large",
              `The patch would be larger than ${LARGEST_PATCH / 2 ** 20} MB. Compare a range of names at a time.`,
            );
          if (context.deliverBytes) await context.deliverBytes(piece);
          else patches.push(piece);
        }
      }
    }
    return { equal, base64: Buffer.concat(patches).toString("base64"), notes: [...notes] };
  },
});
