import { sql } from "drizzle-orm";
import * as z from "zod";
import type { Application } from "@/lib/estate/applications/find";
import { viewUsages } from "@/lib/text/formats/view-usage";
import { array, type Database, rows } from "@/lib/platform/runtime/database";
import { DDM_NEED, type Policy } from "./policy";

export const knownView = z.object({
  name: z.string(),
  usage: z.enum(viewUsages),
  /** It has no usage of its own, and has the application's default. */
  byDefault: z.boolean(),
  /** The application that has the DDM. Null where none in reach does. */
  heldBy: z.string().nullable(),
  versions: z.array(z.number()),
  /** Those that an object was built with, and those that were registered by hand. */
  registeredVersions: z.array(z.number()),
  /** A version of one of the application's objects refers to it. */
  used: z.boolean(),
});
export type KnownView = z.output<typeof knownView>;

/** The DDMs that an application can reach, those that it refers to, and those that it has a rule for. */
export async function loadKnownViews(
  db: Database,
  { id, stepApplicationIds, predictApplicationId }: Application,
  policy: Policy,
): Promise<KnownView[]> {
  const ofLinks = await rows<{ id: number }>(
    db,
    sql`select unnest(step_application_ids) as id from links where application_id = ${id}`,
  );
  const reach = array(
    [id, ...stepApplicationIds, ...ofLinks.map((step) => step.id), predictApplicationId ?? id],
    "int",
  );
  const builds = sql`objects o join versions v on v.object_id = o.id join builds b on b.version_id = v.id`;
  // In a copycode on its own, a view's name looks like a DDM's.
  const own = sql`o.application_id = ${id} and v.type <> 'C'`;
  const held = await rows<{ name: string; heldBy: string; versions: number[]; bound: number[] | null }>(
    db,
    sql`select distinct on (d.name) d.name, a.name as "heldBy", array_agg(dv.number order by dv.number) as versions,
          array_agg(dv.number) filter (where bound.id is not null) as bound
        from objects d join applications a on a.id = d.application_id join versions dv on dv.object_id = d.id and dv.type = 'V'
          left join (select distinct unnest(b.subordinates) as id from ${builds} where ${own}) bound on bound.id = dv.id
        where a.id = any(${reach}) group by d.id, a.id order by d.name, array_position(${reach}, a.id)`,
  );
  const needed = await rows<{ need: string }>(
    db,
    sql`select distinct need from ${builds}, unnest(b.needs) need where ${own} and starts_with(need, ${DDM_NEED})`,
  );
  const used = new Set(needed.map(({ need }) => need.slice(DDM_NEED.length)));
  const byName = new Map(held.map((ddm) => [ddm.name, ddm]));
  return [...new Set([...byName.keys(), ...used, ...policy.rules.keys()])].sort().map((name) => {
    const [ddm, rule] = [byName.get(name), policy.rules.get(name)];
    const registered = new Set([...(ddm?.bound ?? []), ...(rule?.registered ?? [])]);
    return {
      name,
      usage: policy.usageOf(name),
      byDefault: !rule,
      heldBy: ddm?.heldBy ?? null,
      versions: ddm?.versions ?? [],
      registeredVersions: (ddm?.versions ?? []).filter((number) => registered.has(number)),
      used: used.has(name),
    };
  });
}
