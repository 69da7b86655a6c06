import { type SQL, sql } from "drizzle-orm";
import { findLink } from "@/lib/estate/applications/find";
import { openForAction } from "@/lib/estate/event-records/commits";
import type { Event } from "@/lib/estate/event-records/event";
import type { FileForm, ObjectFile } from "@/lib/estate/objects/object-contents";
import { filesOf, ownersOf } from "@/lib/estate/placements/placements";
import { leavesOrigin, targetOf } from "@/lib/estate/routes/route-kinds";
import { requirePresent } from "@/lib/platform/contents/removed";
import { NOT_A_FILE } from "@/lib/platform/locations/location";
import { type Database, expectRows, rows, table } from "@/lib/platform/runtime/database";
import { isWorkspace } from "@/lib/platform/vocabulary/status-types";
import { placedOfPlan, planRewrite, type Rewrite, withMovedOn } from "@/lib/release/plan/destination-files";
import { listSome, Refusal } from "@/lib/text/refusal";

/** One object that the event changed in a status, and the placement to go back to, if it had one. */
export interface Reversal {
  object_id: number;
  name: string;
  type: string;
  /** The version number that the event placed, and the one before it. */
  placed: number | null;
  restored: number | null;
  version_id: number | null;
  with_source: boolean | null;
  with_loadable: boolean | null;
  form?: FileForm | null;
}

export interface UndoPlan {
  target: Reversal[];
  /** What a move took out of its origin. */
  origin: Reversal[];
  replacedBy: { name: string; event: string }[];
  /** Files in the way that belong to another object by now. */
  taken: { path: string; owner: string }[];
  /** The target's comes first, if it has a location. */
  rewrites: Rewrite[];
}

export function placementsToRestore(reversals: readonly Reversal[]): SQL {
  const columns = {
    object_id: "int",
    version_id: "int",
    with_source: "boolean",
    with_loadable: "boolean",
    form: "jsonb",
  } as const;
  return sql`select * from ${table(
    "r",
    reversals.filter((reversal) => reversal.version_id !== null),
    columns,
  )}`;
}

export function objectsOf(reversals: readonly Reversal[]): SQL {
  return sql`select * from ${table(
    "r",
    reversals.map(({ object_id }) => ({ object_id })),
    { object_id: "int" },
  )}`;
}

/** For an event that has moved objects. */
export async function planReversal(db: Database, event: Event): Promise<UndoPlan> {
  // All that such an undo can have left to do is a link's command.
  if (event.state === "backed-out" && event.locked)
    return { target: [], origin: [], replacedBy: [], taken: [], rewrites: [] };
  await expectRows(db, event.objectCount);
  const status = targetOf(event);
  const target = await reversalsIn(
    db,
    event,
    status.id,
    sql`(opened.id is not null or closed.id is not null)`,
  );
  const { origin, files } = leavesOrigin(event)
    ? await returningToOrigin(db, event)
    : { origin: [], files: [] };
  const returning = sql`v.id in (select version_id from (${placementsToRestore([...target, ...origin])}) r)`;
  await requirePresent(
    db,
    returning,
    `${event.name} cannot be undone without the versions that it replaced. `,
  );

  const rewrites: Rewrite[] = [];
  if (status.type !== "control" && status.type !== "external")
    rewrites.push(await rewriteTarget(db, event, target));
  if (origin.length > 0) rewrites.push(await refillOrigin(db, event, files));
  const taken = await takenPaths(db, event, rewrites[0]?.foreign ?? []);
  return { target, origin, replacedBy: await laterChanges(db, event, target), taken, rewrites };
}

/** Newer work in the origin, be it the same object or another that has its file now, stays and holds up no undo. */
async function returningToOrigin(
  db: Database,
  event: Event,
): Promise<{ origin: Reversal[]; files: ObjectFile[] }> {
  const stillEmpty = sql`closed.id is not null and not exists (select from placements where object_id = e.object_id and status_id = ${event.from.id} and closed_at is null)`;
  const absent = await reversalsIn(db, event, event.from.id, stillEmpty);
  const files = await filesOf(db, placementsToRestore(absent));
  const owners = await ownersOf(
    db,
    event.application,
    event.from,
    files.map(({ path }) => path),
  );
  const succeeded = new Set(files.filter(({ path }) => owners.has(path)).map(({ objectId }) => objectId));
  return {
    origin: absent.filter(({ object_id }) => !succeeded.has(object_id)),
    files: files.filter(({ objectId }) => !succeeded.has(objectId)),
  };
}

async function takenPaths(db: Database, event: Event, foreign: ObjectFile[]): Promise<UndoPlan["taken"]> {
  if (foreign.length === 0) return [];
  const owners = await ownersOf(
    db,
    event.application,
    targetOf(event),
    foreign.map(({ path }) => path),
  );
  return foreign.flatMap(({ objectId, path }) => {
    const owner = owners.get(path);
    return owner && owner.objectId !== objectId ? [{ path, owner: owner.name }] : [];
  });
}

function reversalsIn(db: Database, event: Event, statusId: number, where: SQL): Promise<Reversal[]> {
  return rows<Reversal>(
    db,
    sql`select distinct on (o.name, o.id) e.object_id, o.name, e.type, new.number as placed, old.number as restored,
          closed.version_id, closed.with_source, closed.with_loadable, closed.form
        from plan_entries e
          join objects o on o.id = e.object_id
          left join placements opened on opened.object_id = e.object_id and opened.status_id = ${statusId} and opened.opened_by = e.event_id
          left join placements closed on closed.object_id = e.object_id and closed.status_id = ${statusId} and closed.closed_by = e.event_id
          left join versions new on new.id = opened.version_id
          left join versions old on old.id = closed.version_id
        where e.event_id = ${event.id} and ${where}
        order by o.name, o.id, closed.id desc`,
  );
}

/** Later events that still stand and have changed these objects in the same status. */
function laterChanges(db: Database, event: Event, reversals: Reversal[]): Promise<UndoPlan["replacedBy"]> {
  return rows(
    db,
    sql`select o.name, later.name as event
        from (${objectsOf(reversals)}) r
          join objects o on o.id = r.object_id
          join placements p on p.object_id = r.object_id and p.status_id = ${targetOf(event).id}
          cross join unnest(array[p.opened_by, p.closed_by]) touched(event_id)
          join events later on later.id = touched.event_id and later.state <> 'backed-out' and later.run_order > ${event.runOrder}
        group by o.name, later.id order by later.run_order desc, o.name`,
  );
}

async function rewriteTarget(db: Database, event: Event, reversals: Reversal[]): Promise<Rewrite> {
  const status = targetOf(event);
  // What was there before an object's first release comes back, and so do edits that the event replaced in a
  // workspace. Drift in test or production does not: there, the version before is what belongs.
  const firstReleased = new Set(
    reversals.filter(({ version_id }) => version_id === null).map(({ object_id }) => object_id),
  );
  const edits = (await displacedBy(db, event)).filter(
    ({ objectId }) => isWorkspace(status.type) || firstReleased.has(objectId),
  );
  const edited = new Set(edits.map(({ objectId }) => objectId));
  const concerned = new Set([...edited, ...reversals.map((reversal) => reversal.object_id)]);
  const held = (await filesOf(db, placedOfPlan(event, status.id))).filter(({ objectId }) =>
    concerned.has(objectId),
  );
  const earlier = (await filesOf(db, placementsToRestore(reversals))).filter(
    ({ objectId }) => !edited.has(objectId),
  );
  const link = await findLink(db, event.application, status);
  const location = await openForAction(db, event, link, "undo");
  return withMovedOn(db, status, await planRewrite(link, held, [...earlier, ...edits], location));
}

function displacedBy(db: Database, event: Event): Promise<ObjectFile[]> {
  return rows<ObjectFile>(
    db,
    sql`select distinct on (d.path) d.object_id as "objectId", o.name, e.type, d.path, d.content
        from displaced_files d join objects o on o.id = d.object_id join plan_entries e on (e.event_id, e.object_id) = (d.event_id, d.object_id)
        where d.event_id = ${event.id} and not d.by_undo order by d.path, d.id desc`,
  );
}

/** A file that has appeared in the origin since the move is newer work, and stays. */
async function refillOrigin(db: Database, event: Event, files: ObjectFile[]): Promise<Rewrite> {
  const link = await findLink(db, event.application, event.from);
  const rewrite = await planRewrite(link, [], files, await openForAction(db, event, link, "undo"));
  return { ...rewrite, changes: rewrite.changes.filter(({ before }) => before === null), foreign: [] };
}

export function changesNothing({ target, origin, rewrites }: UndoPlan): boolean {
  return target.length + origin.length === 0 && rewrites.every(({ changes }) => changes.length === 0);
}

export function undoFault(
  event: Event,
  { replacedBy, taken, rewrites }: UndoPlan,
  driftReason: string | undefined,
): Refusal | undefined {
  const refuse = (code: string, why: string): Refusal =>
    new Refusal("conflict", code, `${event.name} cannot be undone: ${why}`).about({ event: event.name });
  if (replacedBy.length > 0) {
    const later = [...new Set(replacedBy.map((change) => change.event))];
    const objects = listSome(replacedBy.map((change) => `${change.name} by ${change.event}`));
    return refuse(
      "replaced-by-later-event",
      `later events have replaced its objects in ${targetOf(event).name} (${objects}). Undo ${listSome(later)} first.`,
    );
  }
  if (taken.length > 0) {
    const files = listSome(taken.map(({ path, owner }) => `${path} is now the file of ${owner}`));
    return refuse(
      "path-taken",
      `in ${targetOf(event).name}, ${files}. Undo the event that put it there, or retire it.`,
    );
  }
  const [{ foreign = [], movedOn = [], location = undefined } = {}] = rewrites;
  const blocked = foreign.find(({ content }) => content === NOT_A_FILE);
  if (blocked)
    return refuse(
      "not-a-file",
      `${location?.shownAs}/${blocked.path} is a symbolic link or a folder, where a file is needed. Remove it.`,
    );
  if (driftReason) return undefined;
  if (foreign.length === 0 && movedOn.length > 0) {
    return refuse(
      "undo-meets-drift",
      `${location?.shownAs} has moved on (drift): ${listSome(movedOn)} changed outside Paceline. ` +
        `Revert that, or give a reason to go on: those files then stay as they are.`,
    );
  }
  if (foreign.length === 0) return undefined;
  return refuse(
    "undo-meets-drift",
    `${listSome(foreign.map(({ path }) => path))} in ${location?.shownAs} changed outside Paceline (drift), and would be overwritten. ` +
      `Put that back, or give a reason to overwrite it: it is then stored first.`,
  );
}
