import type { Event } from "@/lib/estate/event-records/event";
import type { Database } from "@/lib/platform/runtime/database";
import { archivesOfPlan, loadArchivePlan } from "@/lib/release/old-versions/plan";
import { lockContents, removeVersions } from "@/lib/release/old-versions/remove-versions";
import { readArchives, restoreVersions } from "@/lib/release/old-versions/restore-versions";
import { type Standing, withReasons } from "@/lib/release/old-versions/standing";
import { counted } from "@/lib/text/formats/counted";
import { Refusal } from "@/lib/text/refusal";
import { movesOldVersions, readBack } from "./old-versions";

/** The restored versions, each with the archive that it came from. */
async function stillRestored(db: Database, event: Event): Promise<Standing[]> {
  const restored = (await loadArchivePlan(db, event)).filter(({ place }) => place === "control");
  const needed = restored.filter((version) => version.needed);
  if (needed.length > 0)
    throw new Refusal(
      "conflict",
      "restored-version-needed",
      `${event.name} cannot be undone, since what it restored is needed now: ${withReasons(needed, (version) => version.needed)}.`,
    );
  return restored.map((version) => ({ ...version, archiveId: version.plannedFrom }));
}

/** ARCHIVE to CONTROL. */
export const restoring = movesOldVersions({
  prepare: async ({ db, event }) => readArchives(db, await archivesOfPlan(db, event)),
  async carryOut(tx, { event }) {
    const versions = await loadArchivePlan(tx, event);
    await restoreVersions(tx, versions);
    return `${counted(versions.length, "version")} restored to CONTROL`;
  },
  reversible: stillRestored,
  async reverse(tx, { actor, event }, versions) {
    await readBack(tx, versions);
    await lockContents(tx);
    // Something may have come to need a version while we waited for that lock.
    const leaving = await stillRestored(tx, event);
    await removeVersions(tx, event.application, leaving, {
      state: "archived",
      username: actor.username as string,
    });
    return `${counted(versions.length, "version")} back in ARCHIVE`;
  },
});
