import { and, eq, inArray } from "drizzle-orm";
import { applications, links, statuses } from "@/db/applications";
import { events, journals } from "@/db/events";
import type { Link } from "@/lib/estate/applications/find";
import { openLocation } from "@/lib/platform/locations/open-location";
import { betweenRuns } from "@/lib/estate/objects/between-runs";
import { findDrift } from "@/lib/estate/objects/drift";
import { Refusal } from "@/lib/text/refusal";
import type { Database } from "@/lib/platform/runtime/database";
import type { Checked } from "./fault";

const wording = {
  changed: "is not what Paceline put there (drift)",
  missing: "is missing (drift)",
  unexpected: "was not put there by Paceline (drift)",
};

export async function verifyLocations(db: Database): Promise<Checked> {
  const deployed = await db
    .select({ link: links, application: applications.name, status: statuses.name })
    .from(links)
    .innerJoin(applications, eq(applications.id, links.applicationId))
    .innerJoin(statuses, and(eq(statuses.id, links.statusId), inArray(statuses.type, ["test", "production"])))
    .orderBy(applications.name, statuses.id);
  const checked: Checked = { count: deployed.length, faults: [] };
  for (const { link, application, status } of deployed) {
    for (const message of await betweenRuns(db, link, () => faultsIn(db, link))) {
      checked.faults.push({ kind: "location", message: `${application} in ${status}: ${message}` });
    }
  }
  return checked;
}

async function faultsIn(db: Database, link: Link): Promise<string[]> {
  const [unfinished] = await db
    .select({ name: events.name })
    .from(journals)
    .innerJoin(events, eq(events.id, journals.eventId))
    .where(eq(journals.linkId, link.id));
  if (unfinished)
    return [`${unfinished.name} stopped while it was changing files. Submit it again, or release it.`];
  try {
    const { drift } = await findDrift(db, link);
    const { shownAs } = openLocation(link.location);
    return drift.map(
      ({ path, kind, object }) =>
        `${shownAs}/${path}${object ? `, the file of ${object.name},` : ""} ${wording[kind]}.`,
    );
  } catch (error) {
    if (error instanceof Refusal) return [error.message];
    throw error;
  }
}
