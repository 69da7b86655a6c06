import { sql } from "drizzle-orm";
import type { Link } from "@/lib/estate/applications/find";
import { systemFilePath } from "@/lib/platform/locations/layout";
import { array, type Database, rows } from "@/lib/platform/runtime/database";
import { contentColumns, type FileForm, type NamedContents, objectKey } from "./object-contents";

/** The version that a workspace's files are based on, and the form in which they were put there. */
export interface Base extends NamedContents {
  versionId: number;
  form: FileForm | null;
}

/**
 * The bases of those objects whose files need more than a plain comparison, by `objectKey`. An object that was never
 * checked out there counts as based on its first version. Placements of `unseenEvents` are passed over.
 */
export async function loadBases(
  db: Database,
  link: Link,
  objects: readonly NamedContents[],
  unseenEvents: readonly number[] = [],
): Promise<Map<string, Base>> {
  const isPlain = link.layout === "kept" && unseenEvents.length === 0;
  const concerned = isPlain && objects.length > 0 ? await everInForm(db, link) : objects;
  if (concerned.length === 0) return new Map();
  const names = concerned.map(({ name }) => name);
  const bases = await rows<Base>(
    db,
    sql`select o.name, v.id as "versionId", p.form, ${contentColumns("v")}
        from objects o
          left join lateral (select version_id, form from placements
            where object_id = o.id and status_id = ${link.statusId} and opened_by <> all(${array(unseenEvents, "int")})
            order by id + 0 desc limit 1) p on true
          join versions v on v.id = coalesce(p.version_id, (select id from versions where object_id = o.id and number = 1))
        where o.application_id = ${link.applicationId} and o.name = any(${array(names, "text")})`,
  );
  return new Map(bases.map((base) => [objectKey(base), base]));
}

function everInForm(db: Database, link: Link): Promise<{ name: string }[]> {
  return rows(
    db,
    sql`select distinct o.name from placements p, lateral (select * from objects where id = p.object_id offset 0) o
        where p.status_id = ${link.statusId} and p.form is not null and o.application_id = ${link.applicationId}`,
  );
}

/** A workspace's files as a version has them: without what the link's layout and table did on their way there. */
export function asVersion<Found extends NamedContents>(
  link: Link,
  found: Found,
  base: Base | undefined,
): Found {
  if (!base || base.type !== found.type) return found;
  const pathOf = (part: "source" | "loadable"): string | null => {
    const [here, own] = [found[`${part}Path`], base[`${part}Path`]];
    if (!here || !own) return here;
    const laidOut = link.layout === "system-file" && here === systemFilePath(base.type, part, own);
    return laidOut || here === base.form?.[`${part}Path`] ? own : here;
  };
  return {
    ...found,
    // A member reads as UTF-8, whatever code page its version has.
    ...(found.source === base.form?.source && { source: base.source, codePage: base.codePage }),
    sourcePath: pathOf("source"),
    loadablePath: pathOf("loadable"),
  };
}
