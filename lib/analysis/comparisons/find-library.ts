import { eq } from "drizzle-orm";
import type * as z from "zod";
import { applications, links, statuses } from "@/db/applications";
import type { Application, Link, Status } from "@/lib/estate/applications/find";
import { listSome, Refusal } from "@/lib/text/refusal";
import type { Database } from "@/lib/platform/runtime/database";
import type { libraryAddress } from "./side-address";

interface Library {
  application: Application;
  status: Status;
  link: Link;
}

/** The one link that carries this library name, DBID and FNR. `within` settles it where several do. */
export async function findLibrary(
  db: Database,
  { name, dbid, fnr }: z.output<typeof libraryAddress>,
  within: { application?: string; status?: string } = {},
): Promise<Library> {
  const all = await db
    .select({ application: applications, status: statuses, link: links })
    .from(links)
    .innerJoin(applications, eq(applications.id, links.applicationId))
    .innerJoin(statuses, eq(statuses.id, links.statusId))
    .where(name === undefined ? undefined : eq(links.library, name))
    .orderBy(applications.name, statuses.name);
  const fits = <Value>(wanted: Value | undefined, value: Value): boolean =>
    wanted === undefined || wanted === value;
  const matching = all.filter(
    ({ application, status, link }) =>
      fits(dbid, link.dbid) &&
      fits(fnr, link.fnr) &&
      fits(within.application, application.name) &&
      fits(within.status, status.name),
  );
  if (matching[0] && matching.length === 1) return matching[0];

  const asked = [
    name && `library ${name}`,
    dbid !== undefined && `DBID ${dbid}`,
    fnr !== undefined && `FNR ${fnr}`,
  ]
    .filter(Boolean)
    .join(", ");
  const shown = (libraries: Library[]): string =>
    listSome(
      libraries.map(
        ({ application, status, link }) =>
          `${application.name} in ${status.name} (${link.dbid ?? "no DBID"}/${link.fnr ?? "no FNR"})`,
      ),
    );

  if (matching.length > 1)
    throw new Refusal(
      "invalid",
      "ambiguous-library",
      `Several links carry ${asked || "a library"}: ${shown(matching)}. Give each link its own library, DBID and FNR.`,
      "library",
    );
  const near = name && all.length > 0 ? ` These carry the name: ${shown(all)}.` : "";
  throw new Refusal(
    "not-found",
    "no-link-for-library",
    `No link carries ${asked}.${near} An administrator can set a link's library, DBID and FNR.`,
    "library",
  );
}
