import { ne } from "drizzle-orm";
import { links } from "@/db/applications";
import type { Place } from "@/lib/analysis/editor/workspace-file";
import { isInBranch } from "@/lib/platform/locations/git/git-kind";
import { Mirror } from "@/lib/platform/locations/git/mirror";
import { openLocation } from "@/lib/platform/locations/open-location";
import { Workspace } from "@/lib/estate/objects/workspace";
import { Refusal } from "@/lib/text/refusal";
import type { Database } from "@/lib/platform/runtime/database";

const branchOf = (ref: string): string => ref.replace(/^refs\/heads\//, "");

/** The workspace as another branch of its repository has it. Without `ref`, it is the link's own. */
export async function openBranch(db: Database, place: Place, ref: string | undefined): Promise<Place> {
  if (!ref) return place;
  const { application, status, link } = place;
  if (link.location.kind !== "git")
    throw new Refusal(
      "invalid",
      "not-in-git",
      `${status.name} is not in git, so it has no branch ${ref}.`,
      "ref",
    );
  const { mirror, path } = link.location;
  const branch = branchOf(ref);
  if (!(await new Mirror(mirror, path).remoteRefs()).has(`refs/heads/${branch}`))
    throw new Refusal(
      "invalid",
      "not-a-branch",
      `${ref} is no branch of ${path}, and a merge is a commit to a branch. Push a branch that starts there, and give it to the event.`,
      "ref",
    );
  const location = openLocation({ ...link.location, branch });
  return { ...place, workspace: await Workspace.open(db, application, link, location) };
}

/** Another link's branch may be test or production. `db` must see the links of every application. */
export async function requireFreeBranch(
  db: Database,
  { link }: Place,
  ref: string | undefined,
): Promise<void> {
  const { location } = link;
  if (!ref || location.kind !== "git" || branchOf(ref) === location.branch) return;
  const others = await db.select({ location: links.location }).from(links).where(ne(links.id, link.id));
  if (others.some((other) => isInBranch(other.location, location.path, branchOf(ref))))
    throw new Refusal(
      "forbidden",
      "branch-of-other-link",
      `${ref} is the branch of another link, so no merge is saved there. Push a branch that starts there, and give it to the event.`,
      "ref",
    );
}
