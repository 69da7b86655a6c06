import { type SQL, sql } from "drizzle-orm";
import { openAt } from "./placements";

/** A query of status_id, objects, changed_at and changed_by: what each status holds now, or held at a time. */
export function heldCounts(applicationId: number, at: Date | undefined): SQL {
  if (!at) return sql`select * from held_counts where application_id = ${applicationId}`;
  return sql`
    select status_id, coalesce(sum(objects) filter (where open), 0)::int as objects, max(at) as changed_at,
      (array_agg(event_id order by at desc, event_id desc))[1] as changed_by
    from (select p.status_id, ${openAt(at)} as open,
            case when p.closed_at <= ${at} then p.closed_at else p.opened_at end as at,
            case when p.closed_at <= ${at} then p.closed_by else p.opened_by end as event_id, count(*) as objects
          from objects o join placements p on p.object_id = o.id
          where o.application_id = ${applicationId} and p.opened_at <= ${at} group by 1, 2, 3, 4) changes
    group by status_id`;
}

/** SQL for the number of objects that a status holds now. */
export function heldCount(applicationId: SQL | number, statusId: number): SQL {
  return sql`coalesce((select objects from held_counts where application_id = ${applicationId} and status_id = ${statusId}), 0)`;
}
