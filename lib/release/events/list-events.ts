import { and, desc, eq, ilike, inArray, isNotNull, or, type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { applications } from "@/db/applications";
import { events } from "@/db/events";
import { findApplication } from "@/lib/estate/applications/find";
import { loadEvents } from "@/lib/estate/event-records/event";
import { eventSummary, summarize } from "@/lib/estate/event-records/event-summary";
import { eventTable } from "@/lib/estate/event-records/print-events";
import { eventsFault } from "@/lib/kernel/access/limits";
import type { User } from "@/lib/kernel/access/user";
import { query } from "@/lib/kernel/operations/operation";
import { array, containing, type Database } from "@/lib/platform/runtime/database";
import { eventState, preparing } from "@/lib/platform/vocabulary/event-states";
import { moment, onlyApplication, paging, search } from "@/lib/platform/vocabulary/fields";
import { measureNames } from "@/lib/text/formats/measures";
import { measuredEvents } from "./measured-events";

const view = z.enum(["all", "to-approve", "mine", "open", "active", "scheduled", "to-review", "released"]);

const isUnreviewed = sql`(events.emergency is not null and events.review is null and events.started_at is not null)`;

/** Only a validated event can be approved as it is. A pending one has no plan, is compiling or has errors. */
function isUnapprovedBy(user: User): SQL {
  return sql`(events.state = 'validated'
    and not exists (select from approvals a where a.event_id = events.id and a.username = ${user.name}))`;
}

/** The user's profile may let them read an application's events, and still give them no say there. */
async function hasSayIn(db: Database, user: User): Promise<SQL> {
  if (!user.rights.includes("authorize")) return sql`false`;
  const all = await db.select({ id: applications.id, name: applications.name }).from(applications);
  const ids = all.filter(({ name }) => !eventsFault(user, name)).map(({ id }) => id);
  return sql`events.application_id = any(${array(ids, "int")})`;
}

async function inView(db: Database, chosen: z.output<typeof view>, user: User): Promise<SQL | undefined> {
  switch (chosen) {
    case "all":
      return undefined;
    case "mine":
      return and(eq(events.addedBy, user.name), inArray(events.state, preparing));
    case "open":
      return inArray(events.state, preparing);
    case "active":
      return or(isNotNull(events.task), isNotNull(events.failure), eq(events.locked, true));
    case "scheduled":
      return sql`(events.scheduled_by is not null or (events.state = 'submitted' and events.group_id in (select id from event_groups where state = 'scheduled')))`;
    case "to-review":
      return isUnreviewed;
    case "released":
      return and(or(eq(events.state, "completed"), isNotNull(events.undoneAt)), eq(events.asFound, false));
    case "to-approve":
      return sql`${await hasSayIn(db, user)} and exists (select from paths p
          where (p.application_id, p.from_status_id, p.to_status_id) = (events.application_id, events.from_status_id, events.to_status_id)
            and p.authorizers && ${array([user.name, ...user.groups], "text")}
            and not (p.separate_authority and ${array(user.aliases, "text")} && (events.editors || events.authors)))
        and (${isUnapprovedBy(user)} or (${isUnreviewed} and not ${array(user.aliases, "text")} && (events.editors || events.authors || (events.emergency ->> 'user'))))`;
  }
}

export const listEvents = query({
  name: "event.list",
  summary:
    "Events, newest first. The views: waiting for my approval or review, mine or all that have not run, running or failed, scheduled, emergency releases without a review, released.",
  right: "sign-in",
  access: { kind: "events", needs: "list" },
  input: z.object({
    application: onlyApplication,
    state: eventState.optional().describe("Only the events in this state."),
    view: view
      .default("all")
      .describe(
        "Which events: all, those that wait for your approval, your own that have not run, and so on.",
      ),
    measure: z.enum(measureNames).optional().describe("Only the events behind this figure of the dashboard."),
    from: moment.optional().describe("With a measure: from this moment on."),
    until: moment.optional().describe("With a measure: before this moment."),
    search,
    ...paging,
  }),
  output: z.object({ total: z.number(), items: z.array(eventSummary) }),
  command: {
    words: "event list",
    flags: {
      application: "--app <name>",
      state: { choices: false },
      view: { choices: false },
      measure: false,
      from: false,
      until: false,
      search: false,
    },
    json: ({ items }) => items,
    print: ({ items }) => eventTable(items),
  },
  async run({ tx, user }, input) {
    const pattern = containing(input.search ?? "");
    const where = and(
      input.application
        ? eq(events.applicationId, (await findApplication(tx, input.application)).id)
        : undefined,
      input.state && eq(events.state, input.state),
      input.search
        ? or(ilike(events.name, pattern), ilike(events.description, pattern), ilike(events.addedBy, pattern))
        : undefined,
      await inView(tx, input.view, user),
      input.measure &&
        sql`events.id in (select id from (${measuredEvents(input.measure, input.from, input.until)}) m)`,
    );
    const page = tx
      .select({ id: events.id })
      .from(events)
      .where(where)
      .orderBy(...(input.view === "released" ? [sql`ended_at desc nulls last`] : []), desc(events.id))
      .offset(input.offset);
    const ids = (await (input.limit === undefined ? page : page.limit(input.limit))).map(({ id }) => id);
    const found = ids.length > 0 ? await loadEvents(tx, sql`events.id = any(${array(ids, "int")})`) : [];
    const byId = new Map(found.map((event) => [event.id, event]));
    const whole = input.offset === 0 && ids.length < (input.limit ?? Infinity);
    return {
      total: whole ? ids.length : await tx.$count(events, where),
      items: ids.flatMap((id) => byId.get(id) ?? []).map(summarize),
    };
  },
});
