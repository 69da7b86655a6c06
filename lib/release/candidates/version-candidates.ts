import { type SQL, sql } from "drizzle-orm";
import type { Application, Route } from "@/lib/estate/applications/find";
import { CONTROL } from "@/lib/platform/vocabulary/status-types";
import { heldVersion } from "@/lib/estate/placements/placements";

// SQL for the candidates of the routes that make versions out of versions. The columns are those of any other route.

const latestOf = ({ id }: Application): SQL =>
  sql`objects o join placements p on p.object_id = o.id and p.status_id = ${CONTROL} and p.closed_at is null and o.application_id = ${id}`;

/** An alignment changes what was built with a subordinate that is no longer the latest. */
export function alignmentCandidates({ application }: Route): SQL {
  return sql`
    select o.name, p.version_id as origin_id, p.version_id as destination_id, null as type, null as path, false as edited,
      case when exists (
        select from builds b, unnest(b.subordinates) bound(id) where b.version_id = p.version_id
          and not exists (select from placements where version_id = bound.id and status_id = ${CONTROL} and closed_at is null)
      ) then 'changed' else 'unchanged' end as change
    from ${latestOf(application)}`;
}

/** The two applications number their versions apart, so these go by the sources. */
export function neighbourCandidates({ application, to }: Route, neighbour: Application): SQL {
  return sql`
    select o.name, theirs.id as origin_id, ours.id as destination_id, null as type, null as path, false as edited,
      case when ours.id is null then 'added'
           when coalesce(ours.source, ours.loadable) = coalesce(theirs.source, theirs.loadable) then 'unchanged' else 'changed' end as change
    from ${latestOf(neighbour)} join versions theirs on theirs.id = p.version_id
      left join objects own on (own.application_id, own.name, own.namespace) = (${application.id}, o.name, o.namespace)
      left join versions ours on ours.id = ${heldVersion(sql`own.id`, to.id)}`;
}
