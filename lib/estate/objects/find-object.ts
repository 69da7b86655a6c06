import { sql } from "drizzle-orm";
import type { Application } from "@/lib/estate/applications/find";
import { lastVersion } from "@/lib/estate/placements/placements";
import { type Database, rows } from "@/lib/platform/runtime/database";
import { objectType } from "@/lib/platform/vocabulary/installed-types";
import { CONTROL } from "@/lib/platform/vocabulary/status-types";
import { Refusal } from "@/lib/text/refusal";

export interface StoredObject {
  id: number;
  name: string;
  /** The type of its latest version. */
  type: string;
}

/** Finds an object that has a version. The type is needed only where two name spaces share the name. */
export async function findObject(
  db: Database,
  application: Application,
  name: string,
  type?: string,
): Promise<StoredObject> {
  const named = await rows<StoredObject & { namespace: string }>(
    db,
    sql`select o.id, o.name, o.namespace, v.type from objects o join versions v on v.id = ${lastVersion(sql`o.id`, CONTROL)}
        where o.application_id = ${application.id} and o.name = ${name} order by v.type`,
  );
  const [found, other] = named.filter(({ namespace }) => !type || namespace === objectType(type).namespace);
  const types = named.map((object) => `${object.type} (${objectType(object.type).label})`).join(" and ");
  if (other)
    throw new Refusal(
      "invalid",
      "ambiguous-object",
      `${application.name} has ${name} as ${types}. Say which type.`,
      "type",
    );
  if (found) return found;
  const hint = named.length > 0 ? `It has one of type ${types}.` : "Look for it in the list of its objects.";
  throw new Refusal(
    "not-found",
    "no-object",
    `${application.name} has no object ${name}${type ? ` of type ${type}` : ""}. ${hint}`,
    "name",
  );
}
