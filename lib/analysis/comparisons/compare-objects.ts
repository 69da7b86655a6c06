import * as z from "zod";
import { shownText, sourceText } from "@/lib/estate/objects/source-text";
import { query } from "@/lib/kernel/operations/operation";
import { findObjectType } from "@/lib/platform/vocabulary/installed-types";
import { compareEntries, ddmEntries, type Entry, messageEntries } from "@/lib/text/compare/compare-entries";
import { type ComparedFile, judgeFiles } from "@/lib/text/compare/compare-files";
import { markOf, marks } from "@/lib/text/compare/marks";
import { Refusal } from "@/lib/text/refusal";
import { findPair } from "./find-pair";
import { openSides } from "./open-side";
import { type LoadedPair, type LoadedPart, loadPairs, unpackPart } from "./pairs";
import type { Side, SideObject } from "./side";
import { comparison } from "./side-address";

const mark = z.enum(marks);
const objectView = sourceText.extend({ name: z.string(), type: z.string(), version: z.number().nullable() });
const sideView = z.object({
  label: z.string(),
  application: z.string().nullable(),
  stored: z.boolean(),
  object: objectView.nullable(),
});
const messageNumbers = z
  .string()
  .regex(/^(?:\d{1,4}[*<>]?|\*)$/, "give a message's number, or a range such as 04* or 0100>");

function viewOf(
  side: Side,
  object: SideObject | null,
  part: LoadedPart | null,
  file: ComparedFile | null,
): z.output<typeof sideView> {
  if (!object || !part || !file) return { ...side, object: null };
  const { bytes, codePage } = file;
  // Only the part that is compared is shown, so the other must not look like a difference.
  return {
    ...side,
    object: { ...object, ...part, size: bytes.length, text: shownText(bytes, codePage), loadable: null },
  };
}

export const compareObjects = query({
  name: "compare.objects",
  summary:
    "Two objects, each a version, what a status holds or held, a file in a location, or an upload. DDMs are also compared by field, and messages by number.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  input: comparison.extend({
    messages: messageNumbers.optional().describe("Only these messages, such as 04* or 0100>."),
    longTexts: z.boolean().default(true).describe("Also compare the long texts of messages."),
  }),
  output: z.object({
    mark,
    /** The type whose rules say what a comment is. */
    type: z.string().optional(),
    before: sideView,
    after: sideView,
    entries: z
      .array(
        z.object({
          mark,
          key: z.string(),
          before: z.string().nullable(),
          after: z.string().nullable(),
          changed: z.array(z.string()),
        }),
      )
      .nullable(),
    notes: z.array(z.string()),
  }),
  async run(context, input) {
    const sides = await openSides(context, input);
    const pair = await findPair(context.tx, sides, input);
    const [{ type, ...parts }] = (await loadPairs(sides, input, [pair])) as [LoadedPair];
    if (input.messages && type !== "E")
      throw new Refusal(
        "invalid",
        "not-a-message-file",
        "Only a message file has message numbers.",
        "messages",
      );
    const [first, second] = [
      parts.before && unpackPart(parts.before),
      parts.after && unpackPart(parts.after),
    ];
    const verdict =
      first && second
        ? judgeFiles(first, second, { ignore: input.ignore, type: findObjectType(type) })
        : undefined;
    const [before, after] = [
      viewOf(sides[0], pair.before, parts.before, first),
      viewOf(sides[1], pair.after, parts.after, second),
    ];

    const entriesOf = ({ object }: typeof before): Entry[] =>
      type === "V"
        ? ddmEntries(object?.text ?? "")
        : messageEntries(object?.text ?? "", input.messages, input.longTexts);
    const readable = before.object?.text !== null && after.object?.text !== null;
    const entries =
      readable && (type === "V" || type === "E") ? compareEntries(entriesOf(before), entriesOf(after)) : null;
    const equal =
      input.messages && entries ? entries.every((entry) => entry.mark === "=") : (verdict?.equal ?? false);
    return {
      mark: markOf(first !== null, second !== null, equal),
      type,
      before,
      after,
      entries,
      notes: [...pair.notes, ...(verdict?.notes ?? [])],
    };
  },
});
