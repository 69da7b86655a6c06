import { sql } from "drizzle-orm";
import { findStatusIds, type Route } from "@/lib/applications/find";
import { formatListEntry, type ListEntry } from "@/lib/formats/object-list";
import { nameBounds } from "@/lib/formats/names";
import { heldVersion, isReleased } from "@/lib/objects/placements";
import { contentColumns } from "@/lib/objects/object-contents";
import { Refusal } from "@/lib/refusal";
import { type Database, rows, table } from "@/lib/runtime/database";
import { retires, takesFiles } from "../event";
import type { Match } from "./selection";

export async function matchVersions(
  db: Database,
  route: Route,
  list: readonly ListEntry[],
): Promise<Match[]> {
  const statusIds = await findStatusIds(db, list);
  statusIds.set(undefined, route.from.id);
  const entries = list.map(({ name, type, version, status }, entry) => ({
    entry,
    ...nameBounds(name),
    type,
    version,
    status: statusIds.get(status),
  }));

  const matches = await rows<
    Match & { versionId: number; number: number; compiled: boolean; inOrigin: boolean }
  >(
    db,
    sql`select e.entry, m.*, e.version is not null as named
        from ${table("e", entries, { entry: "int", low: "text", high: "text", type: "text", version: "int", status: "int" })},
        lateral (
          select o.name, v.id as "versionId", v.number, v.compiled, ${contentColumns("v")},
            case when e.version is null and e.status = ${route.from.id} then true
                 else v.id is not distinct from ${heldVersion(sql`o.id`, route.from.id)} end as "inOrigin"
          from objects o
            join versions v on v.id = case when e.version is null then ${heldVersion(sql`o.id`, sql`e.status`)}
              else (select v.id from versions v where v.object_id = o.id and v.number = e.version and ${isReleased}) end
          where o.application_id = ${route.application.id} and o.name between e.low and e.high and e.type in ('*', v.type)
          offset 0
        ) m`,
  );

  // Otherwise a list could send to production a version that was never in test.
  const stray =
    takesFiles(route) || (route.from.type === "control" && !retires(route))
      ? undefined
      : matches.find((match) => !match.inOrigin);
  if (stray) {
    const entry = formatListEntry(list[stray.entry] as ListEntry);
    throw new Refusal(
      "invalid",
      `${entry}: version ${stray.number} of ${stray.name} is not what ${route.from.name} holds. Name no version, or start from CONTROL.`,
      "list",
    );
  }
  for (const match of matches)
    match.version = { id: match.versionId, number: match.number, compiled: match.compiled };
  return matches;
}
