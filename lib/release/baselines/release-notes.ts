import * as z from "zod";
import { type Application, findApplication } from "@/lib/estate/applications/find";
import {
  baselineIfAny,
  findBaseline,
  findHolding,
  type Holding,
} from "@/lib/estate/applications/find-baseline";
import { query } from "@/lib/kernel/operations/operation";
import { batchesOf, type Database } from "@/lib/platform/runtime/database";
import { applicationName, entityName, moment, paging, text } from "@/lib/platform/vocabulary/fields";
import { groupBy } from "@/lib/text/formats/group-by";
import { normalizeName } from "@/lib/text/formats/names";
import { notesAsMarkdown } from "@/lib/text/formats/release-notes";
import { Refusal } from "@/lib/text/refusal";
import { changedInterfaces } from "./changed-interfaces";
import { findDifferences, findEvents, notedEvent } from "./notes-events";

const end = z.object({
  baseline: z.string().nullable(),
  status: z.string(),
  /** Null for now. */
  at: z.string().nullable(),
  description: z.string(),
});

const notes = z.object({
  application: z.string(),
  from: end,
  to: end,
  counts: z.object({ added: z.number(), changed: z.number(), removed: z.number() }),
  /** These three are of the events that are "released" or "made". */
  authors: z.array(z.string()),
  approvers: z.array(z.string()),
  requests: z.array(
    z.object({ name: z.string(), subject: z.string(), ticket: z.string(), events: z.array(z.string()) }),
  ),
  events: z.array(notedEvent),
  objects: z.array(
    z.object({
      name: z.string(),
      type: z.string(),
      change: z.enum(["added", "changed", "removed"]),
      before: z.number().nullable(),
      after: z.number().nullable(),
    }),
  ),
  interfaces: z.array(z.object({ name: z.string(), type: z.string(), changes: z.array(z.string()) })),
  /** How many changed objects could not be looked at for `interfaces`. */
  uncompared: z.number(),
});
type Notes = z.output<typeof notes>;

type End = Holding & { description?: string };

/** A baseline, a status, or STATUS@TIME. For a time alone, it answers just that. */
async function readEnd(
  db: Database,
  application: Application,
  given: string,
  field: string,
): Promise<End | Date> {
  const baseline = await baselineIfAny(db, application, normalizeName(given));
  if (baseline) return { ...baseline, baseline: baseline.name };
  const [, name, time] = /^(?:(.+)@)?(\d{4}-\d.*)$/s.exec(given.trim()) ?? [given, given];
  const at = time === undefined ? undefined : moment.safeParse(time);
  if (at?.error)
    throw new Refusal(
      "invalid",
      "bad-input",
      `${application.name} has no baseline of that name, and ${at.error.issues[0]?.message}.`,
      field,
    );
  if (name === undefined) return at?.data as Date;
  return findHolding(db, application, normalizeName(name), at?.data).catch(async (error) => {
    if (error instanceof Refusal && error.code === "no-status" && !at)
      await findBaseline(db, application, normalizeName(name), field);
    throw error instanceof Refusal ? error.reworded(error.message, field) : error;
  });
}

const viewEnd = ({ baseline, status, at, description }: End): Notes["from"] => ({
  baseline: baseline ?? null,
  status: status.name,
  at: at?.toISOString() ?? null,
  description: description ?? "",
});

const endInput = (which: string): z.ZodString =>
  text(100)
    .trim()
    .min(1, "name a baseline, a status or a time")
    .describe(`The ${which} end: a baseline, a status as it is now, a time, or STATUS@TIME.`);

export const releaseNotes = query({
  name: "baseline.notes",
  summary:
    "Release notes between two baselines or moments: events, requests, authors, approvers, objects and changed interfaces.",
  right: "sign-in",
  access: { kind: "versions", needs: "read" },
  lengthy: true,
  input: z.object({
    application: applicationName,
    from: endInput("earlier"),
    to: endInput("later"),
    status: entityName
      .optional()
      .describe(
        "The status that a time alone is about. Without it, that of the other end, or else PRODUCTION.",
      ),
    limit: paging.limit.describe("List this many objects at most."),
  }),
  output: notes.extend({ markdown: z.string() }),
  command: {
    words: "baseline notes",
    arguments: { application: "<app>", from: "<from>", to: "<to>" },
    examples: [
      "baseline notes ORDERS R-2027.1 R-2027.2 > notes.md",
      "baseline notes ORDERS R-2027.2 TEST",
      "baseline notes ORDERS 2027-01-01 2027-04-01 --status PRODUCTION",
    ],
    print: ({ markdown }) => markdown,
  },
  async run({ tx, deliver }, input) {
    const application = await findApplication(tx, input.application);
    const given = [
      await readEnd(tx, application, input.from, "from"),
      await readEnd(tx, application, input.to, "to"),
    ] as const;
    const usual =
      input.status ?? given.find((each): each is End => !(each instanceof Date))?.status.name ?? "PRODUCTION";
    const settle = async (each: End | Date): Promise<End> =>
      each instanceof Date ? findHolding(tx, application, usual, each) : each;
    const ends: [End, End] = [await settle(given[0]), await settle(given[1])];

    const differences = await findDifferences(tx, application.id, ends);
    const events = await findEvents(tx, application.id, ends, differences);
    const standing = events.filter(({ effect }) => effect === "released" || effect === "made");
    const objects = differences.map(({ name, type, before, after }): Notes["objects"][number] => {
      const change = before === null ? "added" : after === null ? "removed" : "changed";
      return { name, type, change, before, after };
    });
    const count = (change: string): number => objects.filter((each) => each.change === change).length;
    const everyone = (names: string[][]): string[] => [...new Set(names.flat())].sort();
    const found: Notes = {
      application: application.name,
      from: viewEnd(ends[0]),
      to: viewEnd(ends[1]),
      counts: { added: count("added"), changed: count("changed"), removed: count("removed") },
      authors: everyone(standing.map(({ authors }) => authors)),
      approvers: everyone(standing.map(({ approvers }) => approvers)),
      requests: [...groupBy(standing, ({ request }) => request)].flatMap(([name, own]) =>
        name
          ? {
              name,
              subject: own[0]?.subject ?? "",
              ticket: own[0]?.ticket ?? "",
              events: own.map((event) => event.name),
            }
          : [],
      ),
      events,
      objects: objects.slice(0, input.limit),
      ...(await changedInterfaces(tx, ends, differences)),
    };
    if (!deliver) return { ...found, markdown: [...notesAsMarkdown(found)].join("") };
    for (const some of batchesOf(found.objects)) await deliver(some, "objects");
    for (const piece of notesAsMarkdown(found)) await deliver(piece, "markdown");
    return { ...found, objects: [], markdown: "" };
  },
});
