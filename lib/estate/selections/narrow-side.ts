import { sql } from "drizzle-orm";
import type { Side, SideObject } from "@/lib/analysis/comparisons/side";
import type { Application, Link } from "@/lib/estate/applications/find";
import { openLocation } from "@/lib/platform/locations/open-location";
import { type Database, rows, table } from "@/lib/platform/runtime/database";
import { installedTypes } from "@/lib/platform/vocabulary/installed-types";
import { parseSelectClause } from "@/lib/text/formats/select/parse-clause";
import { choose } from "./choose";

/** A side of a comparison with only what a select clause takes. `link` is given where the side is its files. */
export async function narrowSide(
  db: Database,
  side: Side,
  select: string | undefined,
  application: Application,
  link?: Link,
): Promise<Side> {
  if (!select?.trim()) return side;
  const objects = (await rows<SideObject>(db, side.objects)).map((object) => ({
    ...object,
    number: object.version,
  }));
  const files = link && { link, location: openLocation(link.location) };
  const chosen = await choose(
    db,
    { application, files },
    objects,
    parseSelectClause(select, installedTypes()),
  );
  const keys = table(
    "chosen",
    chosen.map(({ name, type }) => ({ name, type })),
    { name: "text", type: "text" },
  );
  return {
    ...side,
    objects: sql`select * from (${side.objects}) s where (name, type) in (select name, type from ${keys})`,
  };
}
