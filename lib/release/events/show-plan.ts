import { type SQL, sql } from "drizzle-orm";
import * as z from "zod";
import { type Event, findEvent } from "@/lib/estate/event-records/event";
import { nameMatches } from "@/lib/estate/objects/name-search";
import { kindOf } from "@/lib/estate/routes/route-kinds";
import { query } from "@/lib/kernel/operations/operation";
import { type Database, expectRows, only, rows } from "@/lib/platform/runtime/database";
import { compileState } from "@/lib/platform/vocabulary/compile-shapes";
import { eventName, nameSearchText, paging } from "@/lib/platform/vocabulary/fields";
import { planTable } from "@/lib/release/old-versions/plan-table";
import { hasSameFiles } from "@/lib/release/plan/plan-entries";

export const planEntryView = z.object({
  name: z.string(),
  type: z.string(),
  reason: z.string(),
  path: z.string(),
  /** The SHA-256 of the source, or of the loadable where there is no source. */
  hash: z.string(),
  /** Null until the run has created it. */
  version: z.number().nullable(),
  createsVersion: z.boolean(),
  /** The version that the destination held. */
  replaces: z.number().nullable(),
  change: z.enum(["added", "changed", "unchanged", "removed"]),
  /** It is changed only in how it is built: its files are those of the version that it replaces. */
  rebuilt: z.boolean(),
  /** It writes over a file that was changed outside Paceline, even if the version stays. */
  overwritesDrift: z.boolean(),
  /** How validation compiles it. `command` is null where none of those for its type applies. */
  compile: z.object({ command: z.string().nullable(), state: compileState }).nullable(),
});

/** A query of `planEntryView` rows. */
export function planRows(event: Event, page: { where: SQL; offset: number; limit?: number }): SQL {
  return sql`select name, type, reason, coalesce(source_path, loadable_path) as path, coalesce(source, loadable) as hash, creates as "createsVersion",
          (select number from versions where id = version_id) as version,
          (select number from versions where id = replaces_id) as replaces,
          case when ${kindOf(event).removes} or leaves then 'removed' when replaces_id is null then 'added'
               when replaces_id = version_id then 'unchanged' else 'changed' end as change,
          case when replaces_id <> version_id then exists (select from versions v where v.id = e.replaces_id and ${hasSameFiles(sql`v`)}) else false end as rebuilt,
          object_id in (select object_id from findings where event_id = ${event.id} and code = 'drift') as "overwritesDrift",
          (select json_build_object('command', c.command, 'state', c.state) from compilations c
           where c.event_id = ${event.id} and c.object_id = e.object_id) as compile
        from (select o.name, e.* from ${planTable(event)} e join objects o on o.id = e.object_id
              where e.event_id = ${event.id} and ${page.where}
              order by o.name, e.type, e.version_id offset ${page.offset} limit ${page.limit ?? null}) e
        order by name, type, version_id`;
}

export async function loadPlan(
  db: Database,
  event: Event,
  page: Parameters<typeof planRows>[1],
): Promise<z.output<typeof planEntryView>[]> {
  await expectRows(db, event.objectCount);
  return rows(db, planRows(event, page));
}

export const showPlan = query({
  name: "event.plan",
  summary: "A page of an event's plan.",
  right: "sign-in",
  access: { kind: "events", needs: "list" },
  input: z.object({
    event: eventName,
    search: nameSearchText,
    changedOnly: z.boolean().default(false).describe("Only the objects that change."),
    ...paging,
  }),
  output: z.object({ total: z.number(), items: z.array(planEntryView) }),
  async run({ tx }, input) {
    const event = await findEvent(tx, input.event);
    const changed =
      input.changedOnly && !kindOf(event).removes
        ? sql`(e.leaves or e.replaces_id is distinct from e.version_id)`
        : sql`true`;
    const where = sql`${changed} and ${nameMatches(sql`o.name`, input.search)}`;
    const items = await loadPlan(tx, event, { ...input, where });
    const count = sql`select count(*)::int as total from ${planTable(event)} e join objects o on o.id = e.object_id where e.event_id = ${event.id} and ${where}`;
    return { ...only(await rows<{ total: number }>(tx, count)), items };
  },
});
