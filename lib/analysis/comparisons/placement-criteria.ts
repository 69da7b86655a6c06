import { type SQL, sql } from "drizzle-orm";
import type { Application, Status } from "@/lib/estate/applications/find";
import type { SideState } from "@/lib/text/compare/side-states";
import { COPIED } from "@/lib/platform/vocabulary/event-states";
import { placementState } from "@/lib/estate/placements/placement-state";
import { listSome, Refusal } from "@/lib/text/refusal";
import { type Database, rows } from "@/lib/platform/runtime/database";
import type { SideAddress } from "./side-address";

// PAA's ways to pick among all that a status has ever held. They are SQL about a placement `p` and its version `v`.

const samePlace = sql`q.object_id = p.object_id and q.status_id = p.status_id`;

export function inState(state: SideState): SQL {
  return sql`${placementState} = ${state}
    and not exists (select from placements q where ${samePlace} and q.id > p.id and q.version_id = p.version_id)`;
}

/** The object's first arrival in the status is 1. What an undo brings back does not arrive anew. */
export function isArrival(number: number): SQL {
  return sql`p.id = (select id from placements q where ${samePlace} and not q.opened_by_undo order by id offset ${number - 1} limit 1)`;
}

/** The name of the application's event that was the nth to reach the status. */
export async function findJob(
  db: Database,
  application: Application,
  status: Status,
  job: number,
): Promise<string> {
  const run = await rows<{ name: string }>(
    db,
    sql`select name from events where application_id = ${application.id} and to_status_id = ${status.id} and step >= ${COPIED}
        order by run_order limit ${job}`,
  );
  const found = run[job - 1];
  if (found) return found.name;
  throw new Refusal(
    "not-found",
    "no-such-arrival",
    `There is no job ${job}. Jobs count the events of ${application.name} that have reached ${status.name}, and there ${run.length === 1 ? "is" : "are"} ${run.length}.`,
    "job",
  );
}

const folder = sql`upper(substring(coalesce(v.source_path, v.loadable_path) from '([^/]+)/[^/]+$'))`;

/** Members that came from a data set lie in a folder with its name, or with its last qualifier. */
export function inDataSet(name: string): SQL {
  return sql`${folder} in (${name}, ${name.replace(/^.*\./, "")})`;
}

/** The one application that has had members of this data set in the status. */
export async function findDataSet(
  db: Database,
  dataSet: string,
  { application, status }: SideAddress,
): Promise<string> {
  const place = status ?? "CONTROL";
  const owners = await rows<{ name: string }>(
    db,
    sql`select distinct a.name from applications a join objects o on o.application_id = a.id
          join placements p on p.object_id = o.id join statuses s on s.id = p.status_id join versions v on v.id = p.version_id
        where s.name = ${place} and a.name = coalesce(${application ?? null}, a.name) and ${inDataSet(dataSet)} order by a.name`,
  );
  if (owners[0] && owners.length === 1) return owners[0].name;
  throw new Refusal(
    owners.length > 1 ? "invalid" : "not-found",
    owners.length > 1 ? "ambiguous-folder" : "no-folder",
    owners.length > 1
      ? `${listSome(owners.map(({ name }) => name))} all have a folder for ${dataSet} in ${place}. Name the application.`
      : `Nothing in ${place} lies in a folder named ${dataSet}, or as its last qualifier. Name the folder, or select by application.`,
    "dataSet",
  );
}
