import { sql } from "drizzle-orm";
import * as z from "zod";
import { visibleEntries } from "@/lib/dictionary/entries/find-entries";
import { query } from "@/lib/kernel/operations/operation";
import { isExitOn, passExit } from "@/lib/platform/exit-runner/exit-scope";
import { rows } from "@/lib/platform/runtime/database";
import { text } from "@/lib/platform/vocabulary/fields";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { nameBounds } from "@/lib/text/formats/names";
import { continuationOf } from "./complete";
import { planOperations } from "./predict/workplan-operations";
import type { Named } from "./token-cursor";

const MOST_NAMES = 8;

const tables: Record<Named, string> = {
  application: "applications",
  status: "statuses",
  event: "events",
  job: "jobs",
  keyword: "keywords",
  request: "requests",
  object: "objects",
  workplan: "workplans",
};

const completeCommand = query({
  name: "command.complete",
  summary: "The keywords and names that can stand in place of a direct command's last word.",
  right: "sign-in",
  access: { kind: "none" },
  forPages: true,
  input: z.object({ text: text(1000).default("").describe("The command as far as it is typed.") }),
  output: z.array(z.object({ word: z.string(), kind: z.string(), text: z.string() })),
  async run(context, input) {
    const { tx } = context;
    const { before, begun, delimiter, keywords, names, entries } = continuationOf(input.text);
    const { low, high } = nameBounds(`${begun}*`);
    const words = keywords.map((word) => ({ word, kind: "command word" }));
    for (const kind of names) {
      const query = sql`select distinct name as word from ${sql.raw(tables[kind])} where name between ${low} and ${high} order by 1 limit ${MOST_NAMES}`;
      for (const { word } of await rows<{ word: string }>(tx, query)) words.push({ word, kind });
    }
    const namespaces = entries.map((type) => objectType(type).namespace);
    const listed = (entries[0] ? await visibleEntries(context) : []).filter(
      ({ name, type }) => name.startsWith(begun) && namespaces.includes(objectType(type).namespace),
    );
    for (const { name } of listed.slice(0, MOST_NAMES)) words.push({ word: name, kind: "dictionary entry" });
    return words.map((each) => ({
      ...each,
      text: before + each.word + (each.word.endsWith("=") ? "" : delimiter),
    }));
  },
});

export const offerCommand = query({
  name: "command.offer",
  summary: "A direct command as user exit 34 rewrites it. Without a command, only whether that exit is on.",
  right: "sign-in",
  access: { kind: "none" },
  input: z.object({ command: text(10_000).default("").describe("The direct command.") }),
  output: z.object({ on: z.boolean(), command: z.string() }),
  async run(_, { command }) {
    const changes = command === "" ? {} : await passExit("directCommand", { command }, "this command");
    return { on: isExitOn("directCommand"), command: changes.command ?? command };
  },
});

export const commandOperations = [completeCommand, offerCommand, ...planOperations] as const;
