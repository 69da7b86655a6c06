import { type Application, findApplication, findLink, findStatus, type Link, type Status } from "./find";
import { isDeployed } from "@/lib/platform/vocabulary/status-types";
import { Refusal } from "@/lib/text/refusal";
import type { Database } from "@/lib/platform/runtime/database";

/** A link that can drift. */
export async function findDeployedLink(
  db: Database,
  names: { application: string; status: string },
): Promise<{ application: Application; status: Status; link: Link }> {
  const application = await findApplication(db, names.application);
  const status = await findStatus(db, names.status);
  if (!isDeployed(status.type))
    throw new Refusal(
      "invalid",
      "cannot-drift",
      `${status.name} cannot drift: only test and production are changed by events alone.`,
      "status",
    );
  return { application, status, link: await findLink(db, application, status) };
}
