import { and, sql } from "drizzle-orm";
import * as z from "zod";
import { events } from "@/db/events";
import { statusType } from "@/lib/platform/vocabulary/status-types";
import { loadEvents } from "@/lib/estate/event-records/event";
import { eventSummary, summarize } from "@/lib/estate/event-records/event-summary";
import { defaultOptions, eventOptions } from "@/lib/platform/vocabulary/event-options";
import { eventState } from "@/lib/platform/vocabulary/event-states";
import { paging } from "@/lib/platform/vocabulary/fields";
import { query } from "@/lib/kernel/operations/operation";
import { array } from "@/lib/platform/runtime/database";
import { equal, interval, named, pageOf, period, range, within } from "./criteria";

export const selectEvents = query({
  name: "event.select",
  summary:
    "Events by ranges of names, users and times, oldest first. With `locked`, those that hold their application's lock.",
  right: "sign-in",
  access: { kind: "events", needs: "list" },
  input: z.object({
    event: range,
    application: range,
    from: range,
    fromType: statusType.optional().describe("Only from statuses of this type."),
    to: range,
    toType: statusType.optional().describe("Only to statuses of this type."),
    state: eventState.optional().describe("Only the events in this state."),
    mode: eventOptions.shape.mode.optional().describe("Only batch events, or only online ones."),
    job: range,
    locked: z
      .boolean()
      .optional()
      .describe("Only the events that hold their application's lock, or only the others."),
    objects: interval.describe("How many objects it has."),
    modifiedBy: range,
    authorizedBy: range,
    submittedBy: range,
    modified: period.describe("When it was last changed."),
    scheduled: period.describe("When it is to start."),
    authorized: period.describe("When it was authorized."),
    started: period.describe("When its run started."),
    ended: period.describe("When its run ended."),
    undone: period.describe("When it was undone."),
    ...paging,
  }),
  output: z.object({ total: z.number(), items: z.array(eventSummary) }),
  async run({ tx }, input) {
    const approval = and(named(sql`p.username`, input.authorizedBy), within(sql`p.at`, input.authorized));
    const where = and(
      named(sql`e.name`, input.event),
      named(sql`a.name`, input.application),
      named(sql`f.name`, input.from),
      equal(sql`f.type`, input.fromType),
      named(sql`t.name`, input.to),
      equal(sql`t.type`, input.toType),
      equal(sql`e.state`, input.state),
      equal(sql`coalesce(e.options ->> 'mode', ${defaultOptions.mode})`, input.mode),
      named(sql`(e.options ->> 'job')`, input.job),
      equal(sql`e.locked`, input.locked),
      within(sql`e.object_count`, input.objects),
      named(sql`coalesce(e.modified_by, e.added_by)`, input.modifiedBy),
      named(sql`e.submitted_by`, input.submittedBy),
      within(sql`coalesce(e.modified_at, e.added_at)`, input.modified),
      within(sql`(e.schedule ->> 'at')::timestamptz`, input.scheduled),
      within(sql`e.started_at`, input.started),
      within(sql`e.ended_at`, input.ended),
      within(sql`e.undone_at`, input.undone),
      approval && sql`exists (select from approvals p where p.event_id = e.id and ${approval})`,
    );
    const from = sql`events e join applications a on a.id = e.application_id
      join statuses f on f.id = e.from_status_id join statuses t on t.id = e.to_status_id`;
    const { total, items } = await pageOf<{ id: number }>(
      tx,
      { columns: sql`e.id`, from, where, order: sql`e.id` },
      input,
    );
    const ids = array(
      items.map(({ id }) => id),
      "int",
    );
    return { total, items: (await loadEvents(tx, sql`${events.id} = any(${ids})`)).map(summarize) };
  },
});
