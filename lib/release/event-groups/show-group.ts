import { desc, ilike, or, sql } from "drizzle-orm";
import * as z from "zod";
import { eventGroups } from "@/db/event-groups";
import { eventSummary, summarize } from "@/lib/estate/event-records/event-summary";
import { findGroup, type Group, membersOf } from "@/lib/estate/event-records/group";
import { eventTable } from "@/lib/estate/event-records/print-events";
import { describeSchedule, scheduleView } from "@/lib/estate/event-records/schedule";
import { countFindings, findingCounts } from "@/lib/estate/event-records/stored-findings";
import { nameMatches } from "@/lib/estate/objects/name-search";
import { query } from "@/lib/kernel/operations/operation";
import { containing, type Database } from "@/lib/platform/runtime/database";
import { groupEventName, paging, search, stampsView } from "@/lib/platform/vocabulary/fields";
import { groupState } from "@/lib/platform/vocabulary/group-states";
import { facts, sections, table } from "@/lib/text/formats/printing";

const groupSummary = z.object({
  name: z.string(),
  description: z.string(),
  state: groupState,
  schedule: scheduleView.nullable(),
  /** Why it was taken back, or why that stopped. */
  failure: z.string().nullable(),
  ...stampsView,
});

export const groupView = groupSummary.extend({ members: z.array(eventSummary.extend({ findingCounts })) });

export async function viewGroup(db: Database, group: Group): Promise<z.input<typeof groupView>> {
  const members = [];
  for (const event of await membersOf(db, group))
    members.push({ ...summarize(event), findingCounts: await countFindings(db, event) });
  return { ...group, members };
}

export function describeGroup({
  name,
  description,
  state,
  schedule,
  failure,
  members,
}: z.output<typeof groupView>): string {
  return sections(
    facts({
      Group: name,
      Description: description,
      State: state,
      Schedule: schedule && describeSchedule(schedule),
      Failure: failure,
    }),
    eventTable(members),
  );
}

export const showGroup = query({
  name: "eventGroup.show",
  summary: "A group event with its members, in the order in which they run.",
  right: "sign-in",
  access: { kind: "events", needs: "list" },
  input: z.object({ group: groupEventName }),
  output: groupView,
  command: {
    words: "event-group show",
    arguments: { group: "<name>" },
    print: describeGroup,
  },
  run: async ({ tx }, input) => viewGroup(tx, await findGroup(tx, input.group)),
});

export const listGroupEvents = query({
  name: "eventGroup.list",
  summary: "Group events, newest first.",
  right: "sign-in",
  access: { kind: "events", needs: "list" },
  input: z.object({ search, ...paging }),
  output: z.object({
    total: z.number(),
    items: z.array(groupSummary.extend({ members: z.array(z.string()) })),
  }),
  command: {
    words: "event-group list",
    flags: { search: false },
    json: ({ items }) => items,
    print: ({ items }) =>
      table(
        items,
        { GROUP: (g) => g.name, STATE: (g) => g.state, MEMBERS: (g) => g.members.join(", ") },
        "No group events.",
      ),
  },
  async run({ tx }, { search, offset, limit }) {
    const where = or(
      nameMatches(sql`${eventGroups.name}`, search),
      ilike(eventGroups.description, containing(search ?? "")),
    );
    const members = sql<
      string[]
    >`array(select name::text from events where group_id = event_groups.id order by group_position)`;
    const all = tx
      .select({ group: eventGroups, members })
      .from(eventGroups)
      .where(where)
      .orderBy(desc(eventGroups.id))
      .offset(offset);
    const found = await (limit === undefined ? all : all.limit(limit));
    return {
      total: await tx.$count(eventGroups, where),
      items: found.map(({ group, members }) => ({ ...group, members })),
    };
  },
});
