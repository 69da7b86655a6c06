import * as z from "zod";
import { noTargets } from "@/lib/kernel/operations/access";
import { operation, query } from "@/lib/kernel/operations/operation";
import type { Database } from "@/lib/platform/runtime/database";
import { changeSetting, readSetting, type Setting } from "@/lib/platform/runtime/stored-settings";
import { objectName, revision } from "@/lib/platform/vocabulary/fields";
import { inRange, parseRange } from "@/lib/text/formats/names";
import { defaultSystemObjects } from "@/lib/text/languages/system-objects";

const SETTING = "system-objects";
const systemObjectsView = z.object({ names: z.array(z.string()), revision: z.number() });

function namesOf({ value, revision }: Setting): string[] {
  return revision > 0 ? value : [...new Set(defaultSystemObjects)].sort();
}

async function loadList(db: Database): Promise<z.output<typeof systemObjectsView>> {
  const setting = await readSetting(db, SETTING);
  return { names: namesOf(setting), revision: setting.revision };
}

/** Tells the names that the platform supplies. Their absence from an application raises nothing. */
export async function loadSystemObjects(db: Database): Promise<(name: string) => boolean> {
  const all = (await loadList(db)).names.map(parseRange);
  const exact = new Set(all.filter(({ kind }) => kind === "exact").map(({ value }) => value));
  const ranges = all.filter(({ kind }) => kind !== "exact");
  return (name) => exact.has(name) || ranges.some((range) => inRange(range, name));
}

export const listSystemObjects = query({
  name: "systemObject.list",
  summary: "The names and ranges of what the platform supplies, such as DFH* and SQLCA.",
  right: "sign-in",
  access: { kind: "none" },
  input: z.object({}),
  output: systemObjectsView,
  command: {
    words: "system-object list",
    print: ({ names }) => names.join("\n"),
  },
  run: ({ tx }) => loadList(tx),
});

const names = z.array(objectName).max(10_000);

export const setSystemObjects = operation({
  name: "systemObject.set",
  summary: "Change the list of system objects: replace it, add to it, or remove from it.",
  right: "administer",
  access: { kind: "none", targets: noTargets },
  input: z.object({
    revision,
    names: names.optional().describe("The whole list, in place of the one that is there."),
    add: names.default([]).describe("Names or ranges to add, such as ACME*."),
    remove: names.default([]).describe("Names or ranges to remove."),
  }),
  output: systemObjectsView,
  command: [
    {
      words: "system-object add",
      summary: "Add to the list of system objects.",
      arguments: { add: "<names...>" },
      flags: { names: false, remove: false },
      print: ({ names }) => `The list has ${names.length} entries.`,
    },
    {
      words: "system-object remove",
      summary: "Remove from the list of system objects.",
      arguments: { remove: "<names...>" },
      flags: { names: false, add: false },
      print: ({ names }) => `The list has ${names.length} entries.`,
    },
  ],
  async run(context, input) {
    const which = { name: SETTING, shownAs: "The list of system objects", revision: input.revision };
    const { value, revision } = await changeSetting(context, which, (setting) => {
      const before = namesOf(setting);
      const after = [...new Set([...(input.names ?? before), ...input.add])]
        .filter((name) => !input.remove.includes(name))
        .sort();
      const details = {
        added: after.filter((name) => !before.includes(name)),
        removed: before.filter((name) => !after.includes(name)),
      };
      context.audit({ action: "system-objects.modified", subject: SETTING, details });
      return after;
    });
    return { names: value, revision };
  },
});
