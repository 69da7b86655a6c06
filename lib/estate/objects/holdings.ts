import { sql } from "drizzle-orm";
import type { Application, Status } from "@/lib/estate/applications/find";
import { type Database, rows } from "@/lib/platform/runtime/database";
import { contentColumns, type NamedContents, objectKey } from "./object-contents";

export interface Held extends NamedContents {
  objectId: number;
  versionId: number;
  version: number;
}

/** All that a status holds now, by `objectKey`. No contents are loaded. */
export async function loadHoldings(
  db: Database,
  application: Application,
  status: Pick<Status, "id">,
): Promise<Map<string, Held>> {
  const held = await rows<Held>(
    db,
    sql`select o.id as "objectId", o.name, v.id as "versionId", v.number as version, ${contentColumns("v")}
        from objects o
          join placements p on p.object_id = o.id and p.status_id = ${status.id} and p.closed_at is null
          join versions v on v.id = p.version_id
        where o.application_id = ${application.id}`,
  );
  return new Map(held.map((object) => [objectKey(object), object]));
}
