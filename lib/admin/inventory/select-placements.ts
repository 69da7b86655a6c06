import { and, sql } from "drizzle-orm";
import * as z from "zod";
import { isReleased } from "@/lib/estate/placements/placements";
import { query } from "@/lib/kernel/operations/operation";
import { isoTime } from "@/lib/platform/runtime/database";
import { onlyType, paging } from "@/lib/platform/vocabulary/fields";
import { CONTROL, statusType } from "@/lib/platform/vocabulary/status-types";
import { shortTime, table } from "@/lib/text/formats/printing";
import { equal, interval, named, pageOf, period, range, within } from "./criteria";
import { versionColumns } from "./print-versions";

const ofVersions = z.object({
  application: range,
  name: range,
  type: onlyType,
  version: interval.describe("The version's number."),
  ...paging,
});
const version = z.object({
  application: z.string(),
  name: z.string(),
  type: z.string(),
  version: z.number(),
});
const placement = version.extend({
  status: z.string(),
  statusType,
  event: z.string(),
  from: z.string(),
  until: z.string().nullable(),
});

const versions = {
  columns: sql`a.name as application, o.name, v.type, v.number as version`,
  from: sql`versions v join objects o on o.id = v.object_id join applications a on a.id = o.application_id`,
  order: sql`a.name, o.name, o.namespace, v.number`,
  where: (input: z.output<typeof ofVersions>) =>
    and(
      named(sql`a.name`, input.application),
      named(sql`o.name`, input.name),
      equal(sql`v.type`, input.type),
      within(sql`v.number`, input.version),
    ),
};

export const selectPlacements = query({
  name: "object.placements",
  summary: "Which versions are in which statuses, across applications. With `history`, also those that were.",
  right: "sign-in",
  access: { kind: "versions", needs: "list" },
  input: ofVersions.extend({
    status: range,
    statusType: statusType.optional().describe("Only in statuses of this type."),
    event: range,
    submittedBy: range,
    added: period.describe("When it came into the status."),
    superseded: period.describe("When it left the status."),
    history: z.boolean().default(false).describe("Also the versions that have left their status."),
  }),
  output: z.object({ total: z.number(), items: z.array(placement) }),
  command: {
    words: "history placements",
    summary: "Which version was in which status when.",
    arguments: { application: "[application]", name: "[name]" },
    flags: {
      type: "--type <type>",
      version: false,
      statusType: false,
      event: false,
      submittedBy: false,
      added: false,
      superseded: false,
    },
    preset: { history: true },
    json: ({ items }) => items,
    print: ({ items }) =>
      table(
        items,
        {
          ...versionColumns,
          STATUS: (each) => each.status,
          EVENT: (each) => each.event,
          FROM: (each) => shortTime(each.from),
          UNTIL: (each) => shortTime(each.until),
        },
        "Nothing matches.",
      ),
  },
  run: ({ tx }, input) =>
    pageOf<z.output<typeof placement>>(
      tx,
      {
        columns: sql`${versions.columns}, s.name as status, s.type as "statusType", e.name as event,
          ${isoTime(sql`p.opened_at`)} as "from", ${isoTime(sql`p.closed_at`)} as until`,
        from: sql`${versions.from} join placements p on p.version_id = v.id and p.status_id <> ${CONTROL}
          join statuses s on s.id = p.status_id join events e on e.id = p.opened_by`,
        where: and(
          versions.where(input),
          named(sql`s.name`, input.status),
          equal(sql`s.type`, input.statusType),
          named(sql`e.name`, input.event),
          named(sql`e.submitted_by`, input.submittedBy),
          within(sql`p.opened_at`, input.added),
          within(sql`p.closed_at`, input.superseded),
          input.history || input.superseded ? undefined : sql`p.closed_at is null`,
        ),
        order: sql`${versions.order}, p.id`,
      },
      input,
    ),
});

export const selectVersions = query({
  name: "object.versions",
  summary:
    "Versions across applications. With `placed`, only those that are, or are not, in a test, production or maintenance status.",
  right: "sign-in",
  access: { kind: "versions", needs: "list" },
  input: ofVersions.extend({
    placed: z
      .boolean()
      .optional()
      .describe(
        "Only the versions that are in a test, production or maintenance status, or only the others.",
      ),
  }),
  output: z.object({ total: z.number(), items: z.array(version) }),
  run({ tx }, input) {
    const isPlaced = sql`exists (select from placements p join statuses s on s.id = p.status_id
      where p.version_id = v.id and p.closed_at is null and s.type in ('test', 'production', 'maintenance'))`;
    const where = and(isReleased, versions.where(input), equal(isPlaced, input.placed));
    return pageOf<z.output<typeof version>>(tx, { ...versions, where }, input);
  },
});
