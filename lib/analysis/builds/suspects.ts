import { type SQL, sql } from "drizzle-orm";
import { SCANNER_VERSION } from "@/lib/text/languages/scanner";
import { array, type Database, rows } from "@/lib/platform/runtime/database";
import type { Linker } from "@/lib/analysis/xref/linker";
import { LOOK_CLOSER, type Need, parseNeedKey } from "@/lib/platform/scans/needs";

/**
 * The distinct needs of some versions, by key, resolved by `linker`. `versions` is a query of version_id. Needs that
 * are met by name among `present`, a query of name and type, are left out.
 */
export async function resolveNeeds(
  db: Database,
  linker: Linker,
  versions: SQL,
  present?: SQL,
): Promise<Map<string, Need>> {
  // No index serves a join of the two, so one that Postgres took for small would compare every need with every name.
  const presentKeys = sql`(select coalesce(jsonb_object_agg(p.type || ' ' || p.name, true), '{}') from (${present ?? sql``}) p)`;
  const wantedKeys = sql`string_to_array(replace(substr(split_part(key, ' ', 1), 3) || ',', ',', ' ' || split_part(key, ' ', 3) || e'\n'), e'\n')`;
  const unmet = sql`not (substr(key, 2, 1) <> '1' and split_part(key, ' ', 2) = '' and ${presentKeys} ?| ${wantedKeys})`;
  const keys = await rows<{ key: string }>(
    db,
    sql`select key from (select distinct unnest(b.needs) collate "C" as key from (${versions}) v join builds b on b.version_id = v.version_id offset 0) needs
        where key <> ${LOOK_CLOSER} and ${present ? unmet : sql`true`}`,
  );
  const needs = new Map(keys.map(({ key }) => [key, parseNeedKey(key)]));
  await linker.resolve([...needs.values()]);
  return needs;
}

/** Of these versions, the ids of those that may have something to report. All that the rest need is there. */
export async function findSuspects(
  db: Database,
  linker: Linker,
  versions: SQL,
  needs: Map<string, Need>,
  isSystemObject: (name: string) => boolean,
): Promise<number[]> {
  const unmet = [...needs]
    .filter(([, need]) => !linker.subordinate(need) && !isSystemObject(need.name))
    .map(([key]) => key);
  const suspects = await rows<{ id: number }>(
    db,
    sql`select v.version_id as id from (${versions}) v left join builds b on b.version_id = v.version_id
        where b.scanner_version is distinct from ${SCANNER_VERSION} or ${LOOK_CLOSER} = any(b.needs)
        union
        select v.version_id from (${versions}) v join builds b on b.version_id = v.version_id, unnest(b.needs) n(key)
        where ${unmet.length > 0} and n.key = any(${array(unmet, "text")})`,
  );
  return suspects.map(({ id }) => id);
}
