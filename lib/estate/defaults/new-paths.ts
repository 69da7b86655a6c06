import { sql } from "drizzle-orm";
import type { Path } from "@/lib/estate/applications/find";
import { type Database, rows } from "@/lib/platform/runtime/database";
import { loadDefaults, usualPath } from "./defaults";

export type NewPath = Pick<
  Path,
  "authorizers" | "approvals" | "separateAuthority" | "emergencyGroup" | "defaults"
>;

/** What a new path starts with, by the type of its destination. Users and groups that were purged since are left out. */
export async function loadNewPaths(db: Database): Promise<(toType: string) => NewPath> {
  const { testPaths, productionPaths } = await loadDefaults(db);
  const known = await rows<{ name: string; isGroup: boolean }>(
    db,
    sql`select username as name, false as "isGroup" from users union all select name, true from groups`,
  );
  return (toType) => {
    const { expand, authorizers, emergencyGroup, ...rest } =
      { test: testPaths, production: productionPaths }[toType] ?? usualPath;
    return {
      ...rest,
      authorizers: authorizers.filter((wanted) => known.some(({ name }) => name === wanted)),
      emergencyGroup: known.some(({ name, isGroup }) => isGroup && name === emergencyGroup)
        ? emergencyGroup
        : null,
      defaults: expand === "none" ? {} : { expand },
    };
  };
}
