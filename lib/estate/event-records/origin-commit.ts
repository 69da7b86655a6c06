import { sql } from "drizzle-orm";
import { eventCommits } from "@/db/locations";
import { findLink, type Link } from "@/lib/estate/applications/find";
import { readsLocation } from "@/lib/estate/routes/route-kinds";
import type { Location } from "@/lib/platform/locations/location";
import { openLocation } from "@/lib/platform/locations/open-location";
import { Refusal } from "@/lib/text/refusal";
import { type Database, rows } from "@/lib/platform/runtime/database";
import { commitsOf } from "./commits";
import { type Event, report } from "./event";

/** Settles which commit the files are taken from, so that a push during validation cannot mix two. */
export async function pinOrigin(tx: Database, event: Event): Promise<void> {
  const { ref, transfer } = event.options;
  const link = readsLocation(event) ? await findLink(tx, event.application, event.from) : undefined;
  const location = link && openLocation(link.location, { at: ref ?? undefined });
  const refuse = (why: string): Refusal =>
    new Refusal("invalid", "ref-not-allowed", `${event.name} cannot take ${ref}: ${why}`, "options.ref");
  if (ref && !location?.history)
    throw refuse(
      "only an event that takes the files of a git location has a branch or commit. Leave it out.",
    );
  if (ref && transfer === "move")
    throw refuse(
      "a move removes the files from the link's own branch, so it takes them there too. Use copy.",
    );

  await tx.delete(eventCommits).where(commitsOf(event, "origin"));
  if (!location?.history) return;
  const commit = await location.history.commit();
  if (!commit) {
    throw new Refusal(
      "not-found",
      "no-commit",
      `${location.shownAs} has no commit yet. Push that branch, check objects out to ${event.from.name}, or name another branch.`,
      "options.ref",
    );
  }
  await tx.insert(eventCommits).values({
    eventId: event.id,
    statusId: event.from.id,
    location: location.shownAs,
    purpose: "origin",
    commit,
  });
  await report(tx, event, "info", `The files are those of the commit ${commit} in ${location.shownAs}.`);
}

/** The origin as the plan took it. */
export async function openPinned(db: Database, event: Event, link: Link): Promise<Location> {
  const [pinned] = await db.select().from(eventCommits).where(commitsOf(event, "origin"));
  return openLocation(link.location, { at: event.options.ref ?? undefined, commit: pinned?.commit });
}

/** The origin as it is now. A branch that has been merged and deleted meanwhile has changed nothing. */
export async function openPresent(db: Database, event: Event, link: Link): Promise<Location> {
  const location = openLocation(link.location, { at: event.options.ref ?? undefined });
  try {
    await location.history?.commit();
    return location;
  } catch (error) {
    if (error instanceof Refusal && error.kind === "not-found") return openPinned(db, event, link);
    throw error;
  }
}

/**
 * The events that took from the link, or wrote to it, at commits that `location` does not descend from. Its files know
 * nothing of what they placed, so cannot be based on it: that is how an old branch comes to be a regression.
 */
export async function eventsOffBranch(db: Database, link: Link, { history }: Location): Promise<number[]> {
  if (!history) return [];
  const ancestors = await history.ancestors();
  const known = await rows<{ eventId: number; commit: string }>(
    db,
    sql`select c.event_id as "eventId", c.commit from event_commits c join events e on e.id = c.event_id
        where e.application_id = ${link.applicationId} and c.status_id = ${link.statusId} and c.purpose in ('origin', 'deploy')
          and starts_with(c.location, ${link.location.path})`,
  );
  return known.filter(({ commit }) => !ancestors.has(commit)).map(({ eventId }) => eventId);
}
