import { sql } from "drizzle-orm";
import * as z from "zod";
import { findLink } from "@/lib/applications/find";
import { archiveWork } from "@/lib/archive/route";
import { isExitOn } from "@/lib/exits/exit-scope";
import { findUndoneVersions } from "@/lib/findings/undone-version";
import { isClause } from "@/lib/formats/object-list";
import { hashFiles } from "@/lib/locations/location";
import { objectKey } from "@/lib/objects/object-contents";
import { filesOfVersions } from "@/lib/objects/placements";
import { Workspace } from "@/lib/objects/workspace";
import { entityName, paging } from "@/lib/operations/fields";
import { query } from "@/lib/operations/operation";
import { array, type Database, expectRows, rows } from "@/lib/runtime/database";
import { placementsAtOrigin } from "./destination-files";
import { type Event, findEvent, readsLocation, retires, takesFiles } from "./event";
import { listedClaims } from "./plan/match-files";
import { openPresent } from "./plan/origin-commit";
import { isUntouched } from "./plan/origin-stamp";
import { loadPlanned } from "./plan/planned-objects";
import { preparing } from "./states";

const originChange = z.object({
  name: z.string(),
  /** Null for a version. */
  path: z.string().nullable(),
  /** A file is edited, removed or added. A version is superseded, or withdrawn by an undo or a retirement. */
  how: z.enum(["edited", "removed", "added", "superseded", "withdrawn"]),
});
type OriginChange = z.output<typeof originChange>;

export const showOriginChanges = query({
  name: "event.originChanges",
  summary: "What has changed in a waiting event's origin since its plan was made.",
  right: "sign-in",
  input: z.object({ event: entityName, limit: paging.limit }),
  output: z.object({ origin: z.string(), total: z.number(), items: z.array(originChange) }),
  async run({ tx }, input) {
    const event = await findEvent(tx, input.event);
    const waits = event.planHash !== null && [...preparing, "submitted"].includes(event.state);
    const all = waits ? await changesOf(tx, event) : [];
    return { origin: event.from.name, total: all.length, items: all.slice(0, input.limit) };
  },
});

async function changesOf(db: Database, event: Event): Promise<OriginChange[]> {
  await expectRows(db, event.objectCount);
  if (readsLocation(event))
    return (await isUntouched(db, event))
      ? []
      : [...(await editedFiles(db, event)), ...(await addedFiles(db, event))];
  return takesFiles(event) || retires(event) || archiveWork(event) ? [] : movedVersions(db, event);
}

/** The plan's files that the origin no longer has as they were taken. */
export async function editedFiles(db: Database, event: Event): Promise<(OriginChange & { path: string })[]> {
  const link = await findLink(db, event.application, event.from);
  const planned = await filesOfVersions(db, placementsAtOrigin(event));
  const found = await hashFiles(
    await openPresent(db, event, link),
    planned.map(({ path }) => path),
  );
  return planned
    .filter(({ path, content }) => found.get(path) !== content)
    .map(({ name, path }) => ({ name, path, how: found.has(path) ? "edited" : "removed" }));
}

/** Files that the list covers and the plan lacks. Where something narrows the list, only a validation can tell. */
async function addedFiles(db: Database, event: Event): Promise<OriginChange[]> {
  if (event.options.onlyExisting || event.list.some(isClause)) return [];
  const link = await findLink(db, event.application, event.from);
  const workspace = await Workspace.open(db, event.application, link, await openPresent(db, event, link));
  const taken = await filesOfVersions(db, placementsAtOrigin(event));
  const paths = new Set(taken.map(({ path }) => path));
  const asFiles = new Set(taken.map(objectKey));
  const ofFiles = event.list.filter(({ version, status }) => !version && !status);
  const claims = listedClaims(workspace, ofFiles).filter(
    ({ path, type }) => !paths.has(path) && !(type === "V" && isExitOn("ddmDelivery")),
  );
  if (claims.length === 0) return [];
  const asVersions = new Set(
    (await loadPlanned(db, event)).map(objectKey).filter((key) => !asFiles.has(key)),
  );
  return (await workspace.read(claims))
    .filter((file) => !asVersions.has(objectKey(file)))
    .map(({ name, path }) => ({ name, path, how: "added" }));
}

async function movedVersions(db: Database, event: Event): Promise<OriginChange[]> {
  const withdrawn = (await findUndoneVersions(db, event)).map(({ objectId }) => objectId);
  return rows<OriginChange>(
    db,
    sql`select o.name, null as path, case when o.id = any(${array(withdrawn, "int")}) then 'withdrawn' else 'superseded' end as how
        from plan_entries e join objects o on o.id = e.object_id
          left join placements p on p.object_id = e.object_id and p.status_id = ${event.from.id} and p.closed_at is null
        where e.event_id = ${event.id}
          and (o.id = any(${array(withdrawn, "int")}) or (p.version_id <> e.version_id and p.opened_at > ${event.validatedAt}))
        order by how desc, o.name`,
  );
}
