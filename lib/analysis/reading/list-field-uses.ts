import { z } from "zod";
import { type Member, memberKey } from "@/lib/analysis/xref/shelf";
import { query } from "@/lib/kernel/operations/operation";
import { paging, text } from "@/lib/platform/vocabulary/fields";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { type Declaration, everyDeclaration } from "@/lib/text/checking/declaration";
import { isBroughtIn } from "@/lib/text/checking/source";
import { ddmOf } from "@/lib/text/checking/natural/view-fields";
import { oncePerSource } from "@/lib/text/checking/source";
import { table } from "@/lib/text/formats/printing";
import { Refusal } from "@/lib/text/refusal";
import { slices } from "@/lib/text/formats/slices";
import { readingAddress, readVersion } from "./read-version";

const AT_ONCE = 200;

function hasCondition({ field }: Declaration, name: string): boolean {
  return field.conditions?.some((condition) => condition.name === name) ?? false;
}

export const listFieldUses = query({
  name: "xref.fieldUses",
  summary:
    "Every line that uses a field which an object declares, in that object and in all that bring it in.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  lengthy: true,
  input: readingAddress.extend({
    field: text(128).toUpperCase().describe("The field's name, as the object declares it."),
    line: z
      .int32()
      .min(1)
      .optional()
      .describe("The line that declares it, where several fields have that name."),
    ...paging,
  }),
  output: z.object({
    total: z.number(),
    items: z.array(
      z.object({
        application: z.string(),
        name: z.string(),
        type: z.string(),
        version: z.number(),
        line: z.number(),
        text: z.string(),
      }),
    ),
  }),
  command: {
    words: "xref field",
    arguments: { application: "<app>", name: "<name>", field: "<field>" },
    json: ({ items }) => items,
    print: ({ items }) =>
      table(
        items,
        { OBJECT: (use) => use.name, LINE: (use) => use.line, TEXT: (use) => use.text.trim() },
        "Nothing uses it.",
      ),
  },
  async run({ tx }, { field, line, offset, limit, ...input }) {
    const { application, finder, member, unit, checked } = await readVersion(tx, input);
    // A user may know the field by another name, through REPLACING. The line that declares it is the same.
    const declared = everyDeclaration(unit?.data ?? []).filter(
      (each) => each.at.source === unit?.source && (each.field.name === field || hasCondition(each, field)),
    );
    const isCondition = declared.some((each) => hasCondition(each, field));
    const lines = new Set(line ? [line] : declared.map(({ at }) => at.line));
    if (lines.size === 0)
      throw new Refusal(
        "not-found",
        "no-field",
        `${member.name} declares no field ${field}. Ask the object that does.`,
        "field",
      );
    const isShared = isBroughtIn(objectType(member.type));
    const usages = isShared ? await finder.usersOf(application, [member]) : [];
    const users = [
      ...new Map([member, ...usages.map(({ user }) => user)].map((user) => [memberKey(user), user])).values(),
    ];
    const items = new Map<string, Member & { version: number; line: number; text: string }>();
    for (const some of slices(users, AT_ONCE)) {
      const { units, memberOf } = await checked.units(some);
      const isIt = (declaration: Declaration): boolean =>
        member.type === "V"
          ? declaration.field.name === field && ddmOf(declaration)?.name === member.name
          : lines.has(declaration.at.line) &&
            memberKey(memberOf(declaration.at.source)) === memberKey(member);
      for (const { declaration, at } of units.flatMap(({ uses }) => uses)) {
        if (!isIt(declaration)) continue;
        const user = memberOf(at.source);
        const text = linesOf(at.source)[at.line - 1]?.slice(0, 200) ?? "";
        if (isCondition && !text.toUpperCase().includes(field)) continue;
        items.set(`${memberKey(user)} ${at.line}`, {
          ...user,
          version: user.version ?? 0,
          line: at.line,
          text,
        });
      }
    }
    const all = [...items.values()].sort((a, b) =>
      a.name === b.name ? a.line - b.line : a.name < b.name ? -1 : 1,
    );
    return { total: all.length, items: all.slice(offset).slice(0, limit) };
  },
});

const linesOf = oncePerSource(({ text }) => text.split("\n"));
