import { sql } from "drizzle-orm";
import { findStatusIds, type Route } from "@/lib/estate/applications/find";
import { contentColumns } from "@/lib/estate/objects/object-contents";
import { departure } from "@/lib/estate/placements/placement-state";
import { heldVersion, isReleased } from "@/lib/estate/placements/placements";
import { kindOf, takesAnyVersion } from "@/lib/estate/routes/route-kinds";
import { array, type Database, rows, table } from "@/lib/platform/runtime/database";
import { nameBounds } from "@/lib/text/formats/names";
import { formatListEntry, type ListEntry } from "@/lib/text/formats/object-list";
import { Refusal } from "@/lib/text/refusal";
import type { Match } from "./selection";

// An event from test or production may name only what its origin holds, or held until it was superseded. Otherwise a
// list could send to production what was never in test, or was undone there.

type VersionMatch = Match & { versionId: number; number: number; compiled: boolean; inOrigin: boolean };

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

  const matches = await rows<VersionMatch>(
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

  if (!takesAnyVersion(route))
    await requireFromOrigin(
      db,
      route,
      list,
      matches.filter((match) => !match.inOrigin),
    );
  for (const match of matches)
    match.version = { id: match.versionId, number: match.number, compiled: match.compiled };
  return matches;
}

/**
 * A list must not send to production a version that was never in test, or was undone there. `absent` are the matches that
 * the origin does not hold now. One that it held, and that was only superseded, may go on, but cannot be retired.
 */
async function requireFromOrigin(
  db: Database,
  route: Route,
  list: readonly ListEntry[],
  absent: readonly VersionMatch[],
): Promise<void> {
  if (absent.length === 0) return;
  const { from } = route;
  const [stray] = await rows<{ id: number; how: string | null; event: string | null }>(
    db,
    sql`select v.id, gone.how, gone.event from versions v left join lateral (${departure(sql`v.object_id`, sql`v.id`, from.id)}) gone on true
        where v.id = any(${array(
          absent.map(({ versionId }) => versionId),
          "int",
        )})
          and (${kindOf(route).removes} or gone.how is not null or not exists (select from placements where version_id = v.id and status_id = ${from.id}))
        order by v.id limit 1`,
  );
  const match = absent.find(({ versionId }) => versionId === stray?.id);
  if (!stray || !match) return;
  const why =
    stray.how === "removed"
      ? `: ${stray.event} retired it`
      : stray.how
        ? `: it went when ${stray.event} was undone`
        : "";
  throw new Refusal(
    "invalid",
    "version-not-held",
    `${formatListEntry(list[match.entry] as ListEntry)}: version ${match.number} of ${match.name} is not what ${from.name} holds${why}. Name no version, or start from CONTROL.`,
    "list",
  );
}
