import { type SQL, sql } from "drizzle-orm";
import { nameBounds, parseRange } from "@/lib/text/formats/names";
import { containing } from "@/lib/platform/runtime/database";

/** SQL for a search among names: one of PAC's ranges, or else any part of a name. */
export function nameMatches(name: SQL, search: string | undefined): SQL {
  if (!search?.trim()) return sql`true`;
  const { kind, value } = parseRange(search);
  if (kind === "exact") return sql`${name} like ${containing(value)}`;
  const { low, high } = nameBounds(search);
  return sql`${name} between ${low} and ${high}`;
}
