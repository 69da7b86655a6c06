import { and, eq } from "drizzle-orm";
import { applications, links, paths, statuses } from "@/db/applications";
import { listSome, Refusal } from "@/lib/text/refusal";
import type { Database } from "@/lib/platform/runtime/database";
import { isBuiltIn } from "@/lib/platform/vocabulary/status-types";

export type Application = typeof applications.$inferSelect;
export type Status = typeof statuses.$inferSelect;
export type Link = typeof links.$inferSelect;
export type Path = typeof paths.$inferSelect;

/** An application's way from one status to another. */
export interface Route {
  application: Application;
  from: Status;
  to: Status;
}

async function namesIn(db: Database, table: typeof applications | typeof statuses): Promise<string> {
  const all = await db.select({ name: table.name }).from(table).orderBy(table.name);
  return listSome(all.map(({ name }) => name));
}

export async function findApplication(db: Database, name: string, lock?: "for update"): Promise<Application> {
  const select = db.select().from(applications).where(eq(applications.name, name));
  const [found] = await (lock ? select.for("no key update") : select);
  if (found) return found;
  const known = await namesIn(db, applications);
  throw new Refusal(
    "not-found",
    "no-application",
    `There is no application ${name}. ${known ? `There are: ${known}.` : "Import one first."}`,
    "application",
  );
}

export async function findStatus(db: Database, name: string): Promise<Status> {
  const [found] = await db.select().from(statuses).where(eq(statuses.name, name));
  if (found) return found;
  throw new Refusal(
    "not-found",
    "no-status",
    `There is no status ${name}. There are: ${await namesIn(db, statuses)}.`,
    "status",
  );
}

/** The id of each status that some of these name. */
export async function findStatusIds(
  db: Database,
  naming: readonly { status?: string }[],
): Promise<Map<string | undefined, number>> {
  const ids = new Map<string | undefined, number>();
  for (const { status } of naming)
    if (status && !ids.has(status)) ids.set(status, (await findStatus(db, status)).id);
  return ids;
}

export async function findRoute(
  db: Database,
  names: { application: string; from: string; to: string },
): Promise<Route> {
  return {
    application: await findApplication(db, names.application),
    from: await findStatus(db, names.from),
    to: await findStatus(db, names.to),
  };
}

export async function linkIfAny(
  db: Database,
  application: Application,
  status: Status,
): Promise<Link | undefined> {
  const [found] = await db
    .select()
    .from(links)
    .where(and(eq(links.applicationId, application.id), eq(links.statusId, status.id)));
  return found;
}

export async function findLink(db: Database, application: Application, status: Status): Promise<Link> {
  const found = await linkIfAny(db, application, status);
  if (found) return found;
  const facts = isBuiltIn(status.type) ? undefined : { application: application.name, status: status.name };
  throw new Refusal(
    "not-found",
    "no-link",
    `${application.name} is not linked to ${status.name}, so it has no location there.${facts ? " An administrator can add the link in its settings." : ""}`,
  ).about(facts);
}

export async function pathIfAny(db: Database, { application, from, to }: Route): Promise<Path | undefined> {
  const [found] = await db
    .select()
    .from(paths)
    .where(
      and(
        eq(paths.applicationId, application.id),
        eq(paths.fromStatusId, from.id),
        eq(paths.toStatusId, to.id),
      ),
    );
  return found;
}

export async function findPath(db: Database, route: Route): Promise<Path> {
  const found = await pathIfAny(db, route);
  if (found) return found;
  const { application, from, to } = route;
  throw new Refusal(
    "not-found",
    "no-path",
    `${application.name} has no path from ${from.name} to ${to.name}, and nothing moves without one. ` +
      `An administrator can add it in its settings.`,
    "to",
  ).about({ application: application.name, from: from.name, to: to.name });
}

export function routeIds({ application, from, to }: Route): {
  applicationId: number;
  fromStatusId: number;
  toStatusId: number;
} {
  return { applicationId: application.id, fromStatusId: from.id, toStatusId: to.id };
}

export async function requireLinks(db: Database, { application, from, to }: Route): Promise<void> {
  for (const status of [from, to]) if (!isBuiltIn(status.type)) await findLink(db, application, status);
}
