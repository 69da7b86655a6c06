import { type SQL, sql } from "drizzle-orm";
import type { ScopeStatus } from "@/lib/analysis/xref/scope";
import type { Shelf } from "@/lib/analysis/xref/shelf";
import type { Status } from "@/lib/estate/applications/find";
import type { Event } from "@/lib/estate/event-records/event";
import { kindOf, targetOf } from "@/lib/estate/routes/route-kinds";
import type { Database } from "@/lib/platform/runtime/database";
import { loadPlanned } from "@/lib/release/plan/planned-objects";

/** What an event's run, or its undo, does to one status. Checks read this, so that they judge both alike. */
export interface StatusChange {
  event: Event;
  isUndo: boolean;
  status: Status;
  /**
   * A query with a row for each object: object_id, the replaces_id that the status holds now, and the version_id that
   * it will hold, with that one's type, source and code_page. Those four are null for an object that leaves.
   */
  entries: SQL;
}

const arriving = ["version_id", "type", "source", "code_page"];

export function runOf(event: Event): StatusChange {
  const incoming = kindOf(event).removes
    ? sql`null::int as version_id, null::text as type, null::text as source, null::text as code_page`
    : event.baseline
      ? sql.raw(arriving.map((column) => `case when not leaves then ${column} end as ${column}`).join())
      : sql.raw(arriving.join());
  const entries = sql`select object_id, replaces_id, ${incoming} from plan_entries where event_id = ${event.id}`;
  return { event, isUndo: false, status: targetOf(event), entries };
}

export function undoOf(event: Event): StatusChange {
  const status = targetOf(event);
  const placed = (by: SQL): SQL => sql`(select version_id from placements
    where object_id = e.object_id and status_id = ${status.id} and ${by} = e.event_id order by id + 0 desc limit 1)`;
  const entries = sql`select e.object_id, r.replaces_id, r.version_id, v.type, v.source, v.code_page
    from plan_entries e, lateral (select ${placed(sql`opened_by`)} as replaces_id, ${placed(sql`closed_by`)} as version_id offset 0) r
      left join lateral (select * from versions where id = r.version_id offset 0) v on true
    where e.event_id = ${event.id} and r.replaces_id is distinct from r.version_id`;
  return { event, isUndo: true, status, entries };
}

/** The changes among `all` that are made to the same status as `change`, with that one first. */
export function alongside(change: StatusChange, all: readonly StatusChange[]): StatusChange[] {
  return [
    change,
    ...all.filter(({ event, status }) => event.id !== change.event.id && status.id === change.status.id),
  ];
}

/** A query of the object_id and version_id in all of these. */
export function entriesOf(changes: readonly StatusChange[]): SQL {
  return sql.join(
    changes.map(({ entries }) => sql`select object_id, version_id from (${entries}) c`),
    sql` union all `,
  );
}

/** The status as these changes, each of another application, would leave it. */
export async function statusAfter(
  db: Database,
  status: Status,
  changes: readonly StatusChange[],
): Promise<ScopeStatus> {
  const lay = new Map<number, (shelf: Shelf) => void>();
  for (const { event, isUndo, entries } of changes) {
    // New versions do not exist yet, so the database cannot stand in for them.
    const created =
      kindOf(event).makesVersions && !isUndo ? await loadPlanned(db, event, sql`e.creates`) : [];
    lay.set(event.applicationId, (shelf) => shelf.put(created).putChange(entries));
  }
  return { ...status, change: (shelf) => lay.get(shelf.application.id)?.(shelf) };
}
