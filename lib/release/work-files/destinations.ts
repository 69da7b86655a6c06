import { and, eq, inArray, ne, or } from "drizzle-orm";
import { applications, links, paths } from "@/db/applications";
import { type Application, findApplication, type Route } from "@/lib/estate/applications/find";
import { fromStatuses, toStatuses } from "@/lib/estate/event-records/event";
import { routeName } from "@/lib/estate/routes/route-kinds";
import { groupBy } from "@/lib/text/formats/group-by";
import { Refusal } from "@/lib/text/refusal";
import type { Database } from "@/lib/platform/runtime/database";
import type { Delivered } from "./read-delivery";

/** The application of that name, or else the only one that has a link to a library of that name. */
async function applicationOf(db: Database, library: string): Promise<Application | undefined> {
  const linked = db.select({ id: links.applicationId }).from(links).where(eq(links.library, library));
  const found = await db
    .select()
    .from(applications)
    .where(or(eq(applications.name, library), inArray(applications.id, linked)));
  return found.find(({ name }) => name === library) ?? (found.length === 1 ? found[0] : undefined);
}

/** The objects by the application that they are for: the one that is given, or each library's own. */
export async function byApplication(
  db: Database,
  objects: readonly Delivered[],
  given: string | undefined,
): Promise<{ application: Application | undefined; objects: Delivered[] }[]> {
  if (given) return [{ application: await findApplication(db, given), objects: [...objects] }];
  const owners = new Map<string, Application | undefined>();
  for (const { library } of objects)
    if (!owners.has(library)) owners.set(library, await applicationOf(db, library));
  return Array.from(
    groupBy(objects, ({ library }) => owners.get(library)?.id ?? library).values(),
    (some) => ({
      application: owners.get(some[0]?.library ?? ""),
      objects: some,
    }),
  );
}

/** The one path that agrees with what was said of it. It is from an external status, unless another is named for an include. */
export async function routeIn(
  db: Database,
  application: Application,
  said: { from?: string; to?: string },
): Promise<Route> {
  const all = await db
    .select({ from: fromStatuses, to: toStatuses })
    .from(paths)
    .innerJoin(
      fromStatuses,
      and(
        eq(fromStatuses.id, paths.fromStatusId),
        inArray(fromStatuses.type, said.from ? ["external", "development", "incorporation"] : ["external"]),
      ),
    )
    .innerJoin(toStatuses, and(eq(toStatuses.id, paths.toStatusId), ne(toStatuses.type, "retire")))
    .where(eq(paths.applicationId, application.id))
    .orderBy(paths.id);
  const [route, other] = all.filter(
    ({ from, to }) => (said.from ?? from.name) === from.name && (said.to ?? to.name) === to.name,
  );
  if (route && !other) return { application, ...route };
  if (all.length === 0)
    throw new Refusal(
      "invalid",
      "no-external-path",
      `${application.name} has no path from an external status, and nothing moves without one. An administrator can add the usual ones.`,
      "to",
    ).about({ application: application.name });
  throw new Refusal(
    "invalid",
    "ambiguous-path",
    `Say which path of ${application.name} the objects take. It has ${all.map(routeName).join(", ")}.`,
    "to",
  );
}
