import { type SQL, sql } from "drizzle-orm";
import type { Application, Status } from "@/lib/estate/applications/find";
import { isWorkspace } from "@/lib/platform/vocabulary/status-types";
import { findEvent } from "@/lib/estate/event-records/event";
import { isReleased, openAt } from "@/lib/estate/placements/placements";
import { scheduledEvents } from "@/lib/estate/event-records/scheduled-events";
import { Refusal } from "@/lib/text/refusal";
import { array, type Database } from "@/lib/platform/runtime/database";
import { plannedBy } from "./event-sides";
import { findJob, inDataSet, inState, isArrival } from "./placement-criteria";
import { allOf, chosenBy, type Side, storedContents } from "./side";
import type { SideAddress } from "./side-address";

/** What an address asks of the event that added the version `v`. */
function addedAs({ addedBy, addedFrom, addedUntil, addedThrough }: SideAddress): SQL | false {
  const added = [
    addedBy && sql`e.added_by = ${addedBy}`,
    addedFrom && sql`e.started_at >= ${addedFrom}`,
    addedUntil && sql`e.started_at <= ${addedUntil}`,
    // The last such record, since an event that was purged may have had the same name.
    addedThrough &&
      sql`${addedThrough} = (select channel from audit_records where subject = e.name and action = 'event.added' order by number desc limit 1)`,
  ];
  return added.some(Boolean) && sql`v.event_id in (select id from events e where ${allOf(added)})`;
}

export async function versionSide(
  db: Database,
  application: Application,
  status: Status,
  address: SideAddress,
): Promise<Side> {
  const { version, at, state, arrival, job, dataSet } = address;
  const eventName = job === undefined ? address.event : await findJob(db, application, status, job);
  const event = eventName === undefined ? undefined : await findEvent(db, eventName);
  const inControl = status.type === "control";
  const ofAnyTime = (event ?? state ?? arrival) !== undefined;
  const label = [
    application.name,
    state,
    inControl ? version === undefined && !at && !ofAnyTime && "(latest)" : `in ${status.name}`,
    dataSet && `(${dataSet})`,
    version !== undefined && `version ${version}`,
    arrival && `arrival ${arrival}`,
    event && `by ${event.name}`,
    at && `as of ${at.toISOString().slice(0, 19)}Z`,
  ];
  const side = {
    label: label.filter(Boolean).join(" "),
    application: application.name,
    stored: true,
    notes: isWorkspace(status.type)
      ? [
          `These are the versions that the files in ${status.name} are based on, without the edits made there.`,
        ]
      : [],
    load: storedContents(db),
  };
  const narrowed = [sql`o.application_id = ${application.id}`, dataSet && inDataSet(dataSet)];
  if (state === "scheduled") {
    if (at ?? event ?? arrival ?? version ?? addedAs(address))
      throw new Refusal(
        "invalid",
        "not-arrived-yet",
        "What is scheduled has not arrived yet. Select it by name and type alone.",
        "state",
      );
    const events = (await scheduledEvents(db, application.id)).map(({ event }) => event.id);
    const waits = sql`e.id = any(${array(events, "int")}) and e.to_status_id = ${status.id} and v.replaces_id is distinct from v.version_id`;
    return { ...side, objects: plannedBy(allOf([waits, ...narrowed]), address) };
  }

  const placed = [
    sql`p.status_id = ${status.id}`,
    event && sql`p.opened_by = ${event.id} and not p.opened_by_undo`,
    state && inState(state),
    arrival !== undefined && isArrival(arrival),
    (!ofAnyTime || at) && openAt(at),
  ];
  // CONTROL has every version, though only the latest has an open placement there.
  const byNumber = version !== undefined && inControl && !at && !ofAnyTime;
  const conditions = [
    ...narrowed,
    ...chosenBy(address),
    version !== undefined && sql`v.number = ${version}`,
    byNumber && isReleased,
    addedAs(address),
  ];
  const held = byNumber
    ? sql`join versions v on v.object_id = o.id`
    : sql`join placements p on p.object_id = o.id and ${allOf(placed)} join versions v on v.id = p.version_id`;
  // Where several placements of an object fit, the last is meant.
  const [one, last] = ofAnyTime ? [sql`distinct on (o.id)`, sql`order by o.id, p.id desc`] : [sql``, sql``];
  return {
    ...side,
    objects: sql`select ${one} o.name, o.namespace, v.type, v.number as version, v.source, v.source_path as "sourcePath",
                   v.code_page as "codePage", v.loadable, v.loadable_path as "loadablePath"
                 from objects o ${held} where ${allOf(conditions)} ${last}`,
  };
}
