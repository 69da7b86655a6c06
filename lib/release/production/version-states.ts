import { shortTime, table as textTable } from "@/lib/text/formats/printing";
import { sql } from "drizzle-orm";
import * as z from "zod";
import { findApplication, findStatus } from "@/lib/estate/applications/find";
import { scheduledEvents } from "@/lib/estate/event-records/scheduled-events";
import { nameMatches } from "@/lib/estate/objects/name-search";
import { placementState } from "@/lib/estate/placements/placement-state";
import { query } from "@/lib/kernel/operations/operation";
import { isoTime, only, rows, table } from "@/lib/platform/runtime/database";
import {
  applicationName,
  entityName,
  nameSearchText,
  objectName,
  onlyType,
  paging,
} from "@/lib/platform/vocabulary/fields";
import { Refusal } from "@/lib/text/refusal";

const versionState = z.enum(["scheduled", "current", "backed-out", "historical", "removed"]);

const productionVersion = z.object({
  name: z.string(),
  type: z.string(),
  /** Null where the scheduled event has yet to create it. */
  version: z.number().nullable(),
  status: z.string(),
  state: versionState,
  /** When it came into that state or will, and by which event. */
  at: z.string(),
  event: z.string(),
  /** When it was last released to production or will be, and by which event. An undo that puts it back is no release. */
  placedAt: z.string(),
  placedBy: z.string(),
});

const hasLeft = (state: string): boolean => state !== "current" && state !== "scheduled";

export const listProductionVersions = query({
  name: "production.versions",
  summary:
    "Each version that is, was or will be in production, with its state. It is read from the placements and schedules.",
  right: "sign-in",
  access: { kind: "versions", needs: "list" },
  input: z.object({
    application: applicationName,
    status: entityName.optional().describe("Only in this production status."),
    state: versionState.optional().describe("Only the versions in this state."),
    name: objectName.optional().describe("Only this object."),
    type: onlyType,
    search: nameSearchText,
    ...paging,
  }),
  output: z.object({ total: z.number(), items: z.array(productionVersion) }),
  command: {
    words: "production",
    arguments: { application: "<app>", search: "[search]" },
    flags: { name: false, type: false },
    json: ({ items }) => items,
    print: ({ items }) =>
      textTable(
        items,
        {
          NAME: (v) => v.name,
          TYPE: (v) => v.type,
          VERSION: (v) => v.version ?? "new",
          STATUS: (v) => v.status,
          STATE: (v) => v.state,
          FROM: (v) => shortTime(v.placedAt),
          "PLACED BY": (v) => v.placedBy,
          UNTIL: (v) => (hasLeft(v.state) ? shortTime(v.at) : null),
          "ENDED BY": (v) => (hasLeft(v.state) ? v.event : null),
        },
        "No such version.",
      ),
  },
  async run({ tx }, input) {
    const application = await findApplication(tx, input.application);
    const status = input.status ? await findStatus(tx, input.status) : undefined;
    if (status && status.type !== "production")
      throw new Refusal(
        "invalid",
        "wrong-status-type",
        `${status.name} is of type ${status.type}, and only a production status has these states.`,
        "status",
      );
    const coming = (await scheduledEvents(tx, application.id)).map(({ event, schedule }) => ({
      id: event.id,
      statusId: event.to.id,
      at: schedule.at,
    }));
    const named = sql`o.application_id = ${application.id} and ${nameMatches(sql`o.name`, input.search)} and ${input.name ? sql`o.name = ${input.name}` : sql`true`}`;
    const inProduction = sql`in (select id from statuses where type = 'production' and ${status ? sql`id = ${status.id}` : sql`true`})`;
    const query = sql`
      with last as (
        select distinct on (p.version_id, p.status_id) o.name, p.*
        from objects o join placements p on p.object_id = o.id where ${named} and p.status_id ${inProduction}
        order by p.version_id, p.status_id, p.id desc
      ), states as (
        select p.name, v.type, v.number as version, p.status_id, coalesce(p.closed_at, p.opened_at) as at, coalesce(p.closed_by, p.opened_by) as event_id,
          ${placementState} as state, p.version_id
        from last p join versions v on v.id = p.version_id
        union all
        select o.name, e.type, (select number from versions where id = e.version_id), c."statusId", c.at::timestamptz, c.id, 'scheduled', null
        from ${table("c", coming, { id: "int", statusId: "int", at: "text" })} join plan_entries e on e.event_id = c.id join objects o on o.id = e.object_id
        where ${named} and c."statusId" ${inProduction} and e.replaces_id is distinct from e.version_id
      ), wanted as materialized (
        select * from states where ${input.state ? sql`state = ${input.state}` : sql`true`} and ${input.type ? sql`type = ${input.type}` : sql`true`}
      ), page as (
        select *, row_number() over (order by name, type, version desc, status_id, at desc) as place
        from (select * from wanted order by name, type, version desc, status_id, at desc offset ${input.offset} limit ${input.limit ?? null}) some_rows
      )
      select (select count(*)::int from wanted) as total,
        coalesce(json_agg(json_build_object('name', page.name, 'type', page.type, 'version', version, 'status', s.name, 'state', page.state,
          'at', ${isoTime(sql`page.at`)}, 'event', coalesce(e.name, ''),
          'placedAt', ${isoTime(sql`coalesce(released.opened_at, page.at)`)},
          'placedBy', coalesce((select name from events where id = coalesce(released.opened_by, page.event_id)), '')) order by place), '[]') as items
      from page join statuses s on s.id = page.status_id left join events e on e.id = page.event_id
        left join lateral (select opened_at, opened_by from placements where version_id = page.version_id and status_id = page.status_id
                           order by opened_by_undo, id desc limit 1) released on true`;
    return only(await rows<{ total: number; items: z.output<typeof productionVersion>[] }>(tx, query));
  },
});
