import { randomUUID } from "node:crypto";
import { sql } from "drizzle-orm";
import { LRUCache } from "lru-cache";
import type { Application, Link, Route, Status } from "@/lib/estate/applications/find";
import type { Location } from "@/lib/platform/locations/location";
import { array, type Database, rows } from "@/lib/platform/runtime/database";
import { compareWithBases } from "./edited-files";
import { assembleObjects, type Clash } from "./found-objects";
import { type NamedContents, objectKey } from "./object-contents";
import { heldVersion } from "@/lib/estate/placements/placements";
import { Workspace } from "./workspace";

/** Where a location's files are not simply the versions placed there. */
export interface Survey {
  id: string;
  linkId: number;
  /** Every object of a name that has such a file. */
  edited: NamedContents[];
  /** The names for which `edited` stands in for the placements. */
  leftOut: string[];
  /** The names that have lost a file, to an edit or for good. */
  goneNames: string[];
  clashes: Clash[];
}

export async function surveyFiles(
  db: Database,
  application: Application,
  status: Status,
  link: Link,
  location: Location,
): Promise<Survey> {
  const files = (await Workspace.open(db, application, link, location)).survey();
  const { edited, goneNames } = await compareWithBases(db, application, status, files);
  const { objects, clashes } = assembleObjects(edited);
  const leftOut = [...new Set([...goneNames, ...edited.map(({ name }) => name)])];
  return { id: randomUUID(), linkId: link.id, edited: objects, leftOut, goneNames, clashes };
}

interface Deleted {
  name: string;
  type: string;
  path: string;
  version: number;
  destinationVersion: number;
}

/** The objects that were checked out in the origin, have no file there now, and are still in the destination. */
export async function findDeleted(
  db: Database,
  { application, from, to }: Route,
  { goneNames, edited, clashes }: Survey,
): Promise<Deleted[]> {
  if (goneNames.length === 0) return [];
  const present = new Set([...edited, ...clashes.flatMap(({ files }) => files)].map(objectKey));
  const placed = await rows<Deleted>(
    db,
    sql`select o.name, v.type, coalesce(v.source_path, v.loadable_path) as path, v.number as version, there.number as "destinationVersion"
        from unnest(${array(goneNames, "text")}) n(name),
          lateral (select * from objects where application_id = ${application.id} and name = n.name offset 0) o
          join versions v on v.id = ${heldVersion(sql`o.id`, from.id)}
          join versions there on there.id = ${heldVersion(sql`o.id`, to.id)}
        order by o.name, v.type`,
  );
  return placed.filter((object) => !present.has(objectKey(object)));
}

const MOST_KEPT = 20;
const MOST_EDITED = 150_000;
const kept = new LRUCache<string, Survey>({ max: MOST_KEPT, maxSize: MOST_EDITED });

/** The pages of one list share one look at the files. A process that does not have that look takes another. */
export async function keptSurvey(
  id: string | undefined,
  link: Link,
  take: () => Promise<Survey>,
): Promise<Survey> {
  const earlier = kept.peek(id ?? "");
  if (earlier?.linkId === link.id) return earlier;
  const survey = await take();
  // One that is larger than the limit is kept alone.
  kept.set(id ?? survey.id, survey, { size: Math.min(survey.leftOut.length || 1, MOST_EDITED) });
  return survey;
}
