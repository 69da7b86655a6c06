import { and, sql } from "drizzle-orm";
import * as z from "zod";
import { statusType } from "@/lib/platform/vocabulary/status-types";
import { paging } from "@/lib/platform/vocabulary/fields";
import { query } from "@/lib/kernel/operations/operation";
import { equal, interval, named, pageOf, period, range, within } from "./criteria";

const link = z.object({
  application: z.string(),
  status: z.string(),
  statusType,
  library: z.string().nullable(),
  dbid: z.number().nullable(),
  fnr: z.number().nullable(),
  translationTable: z.string().nullable(),
});

export const selectLinks = query({
  name: "link.select",
  summary: "The links of all applications, by ranges of names, numbers, users and times.",
  right: "sign-in",
  access: { kind: "links", needs: "read" },
  input: z.object({
    application: range,
    applicationKind: z.enum(["natural", "predict"]).optional().describe("Only of applications of this kind."),
    status: range,
    statusType: statusType.optional().describe("Only in statuses of this type."),
    translationTable: range,
    stepApplication: range,
    neighbour: range,
    library: range,
    dbid: interval.describe("The database of its system file."),
    fnr: interval.describe("The number of its system file."),
    addedBy: range,
    added: period.describe("When it was added."),
    modifiedBy: range,
    modified: period.describe("When it was last changed."),
    order: z
      .enum(["application", "status"])
      .default("application")
      .describe("What the list is sorted by first."),
    ...paging,
  }),
  output: z.object({ total: z.number(), items: z.array(link) }),
  run({ tx }, input) {
    const step = named(sql`name`, input.stepApplication);
    const where = and(
      named(sql`a.name`, input.application),
      equal(sql`a.kind`, input.applicationKind),
      named(sql`s.name`, input.status),
      equal(sql`s.type`, input.statusType),
      named(sql`l.translation_table`, input.translationTable),
      step &&
        sql`coalesce(l.step_application_ids, a.step_application_ids) && array(select id from applications where ${step})`,
      named(sql`(select name from applications where id = s.neighbour_id)`, input.neighbour),
      named(sql`l.library`, input.library),
      within(sql`l.dbid`, input.dbid),
      within(sql`l.fnr`, input.fnr),
      named(sql`l.added_by`, input.addedBy),
      within(sql`l.added_at`, input.added),
      named(sql`l.modified_by`, input.modifiedBy),
      within(sql`l.modified_at`, input.modified),
    );
    return pageOf<z.output<typeof link>>(
      tx,
      {
        columns: sql`a.name as application, s.name as status, s.type as "statusType", l.library, l.dbid, l.fnr,
          l.translation_table as "translationTable"`,
        from: sql`links l join applications a on a.id = l.application_id join statuses s on s.id = l.status_id`,
        where,
        order: input.order === "status" ? sql`s.name, a.name` : sql`a.name, s.name`,
      },
      input,
    );
  },
});
