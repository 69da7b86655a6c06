import * as z from "zod";
import { query } from "@/lib/kernel/operations/operation";
import { nameSearchText, paging } from "@/lib/platform/vocabulary/fields";
import { NOTHING_IGNORED } from "@/lib/text/compare/compare-files";
import { describeIgnored } from "@/lib/text/compare/ignorable";
import { marks } from "@/lib/text/compare/marks";
import { collate, type Listed, type MarkedPair } from "./collate";
import { openSides } from "./open-side";
import { comparison } from "./side-address";

const mark = z.enum(marks);
const listed = z.object({ type: z.string(), version: z.number().nullable() }).nullable();
const sideView = z.object({ label: z.string(), application: z.string().nullable() });
const item = z.object({
  mark,
  name: z.string(),
  type: z.string(),
  before: listed,
  after: listed,
  note: z.string().nullable(),
});

function noteOn({ before, after, equalAsText }: MarkedPair, ignoring: boolean): string | null {
  if (!before || !after) return null;
  if (before.type !== after.type) return `the type changes from ${before.type} to ${after.type}`;
  if (!equalAsText) return null;
  const pages =
    before.codePage !== after.codePage && `in two code pages: ${before.codePage} and ${after.codePage}`;
  return [ignoring ? "equal but for what is ignored" : "the same text", pages].filter(Boolean).join(", ");
}

export const compareLists = query({
  name: "compare.lists",
  summary:
    "Two lists of objects, paired by name: = equal, ! different, > only in the first, < only in the second.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  lengthy: "unpaged",
  input: comparison.extend({
    search: nameSearchText,
    marks: z.array(mark).max(4).optional().describe("Only the pairs with these marks."),
    ...paging,
  }),
  output: z.object({
    before: sideView,
    after: sideView,
    counts: z.record(mark, z.number()),
    total: z.number(),
    items: z.array(item),
    notes: z.array(z.string()),
  }),
  async run(context, input) {
    const sides = await openSides(context, input);
    const { counts, comparedExactly, pairs } = await collate(context.tx, sides, input, input);
    const ignoring = input.ignore.length > 0;
    const items: z.output<typeof item>[] = [];
    for await (const batch of pairs) {
      for (const pair of batch) {
        const { type } = (pair.after ?? pair.before) as Listed;
        items.push({ ...pair, type, note: noteOn(pair, ignoring) });
      }
      await context.deliver?.(items.splice(0).map((each) => item.parse(each)));
    }
    return {
      before: sides[0],
      after: sides[1],
      counts,
      total: marks.reduce((sum, each) => sum + ((input.marks?.includes(each) ?? true) ? counts[each] : 0), 0),
      items,
      notes: [
        ...new Set(sides.flatMap((side) => side.notes)),
        ...(ignoring ? [`Ignored: ${describeIgnored(input.ignore)}.`] : []),
        ...comparedExactly.map((name) => `${name}: ${NOTHING_IGNORED}`),
      ],
    };
  },
});
