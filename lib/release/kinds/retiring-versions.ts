import { sql } from "drizzle-orm";
import { rows } from "@/lib/platform/runtime/database";
import { loadArchivePlan, passOverKept } from "@/lib/release/old-versions/plan";
import { lockContents, purgeArchived, removeVersions } from "@/lib/release/old-versions/remove-versions";
import { retiredForGoodFault } from "@/lib/release/old-versions/retire-versions";
import type { Run } from "@/lib/release/steps/run";
import { counted } from "@/lib/text/formats/counted";
import { movesOldVersions, readBack } from "./old-versions";

function removalBy({ actor, event }: Run): { username: string; reason: string; retiredBy: number } {
  const reason = [`Retired by ${event.name}`, event.description].filter(Boolean).join(": ");
  return { username: actor.username as string, reason, retiredBy: event.id };
}

/** ARCHIVE to RETIRE. The archive's file stays, so an undo can count on it again. */
export const retiringArchived = movesOldVersions({
  async carryOut(tx, run) {
    const versions = await loadArchivePlan(tx, run.event);
    await purgeArchived(tx, versions, removalBy(run));
    return `${counted(versions.length, "version")} retired from ARCHIVE`;
  },
  async reversible(db, event) {
    const retired = await rows<{ id: number }>(
      db,
      sql`select version_id as id from removed_versions where retired_by = ${event.id}`,
    );
    const ids = new Set(retired.map(({ id }) => id));
    return (await loadArchivePlan(db, event)).filter(({ id }) => ids.has(id));
  },
  async reverse(tx, { actor, event }, versions) {
    await readBack(tx, versions);
    await tx.execute(
      sql`update removed_versions set state = 'archived', retired_by = null, reason = '', username = ${actor.username}, at = now()
          where retired_by = ${event.id}`,
    );
    return `${counted(versions.length, "version")} back in ARCHIVE`;
  },
  bringsBack: true,
});

/** CONTROL to RETIRE, with a list of old versions. Their contents are deleted, so there is no undo. */
export const retiringOld = movesOldVersions({
  async carryOut(tx, run) {
    const { event } = run;
    await lockContents(tx);
    const leaving = await passOverKept(tx, event, await loadArchivePlan(tx, event));
    await removeVersions(tx, event.application, leaving, { ...removalBy(run), state: "purged" });
    return `${counted(leaving.length, "version")} retired from CONTROL`;
  },
  reversible: (_db, event) => Promise.reject(retiredForGoodFault(event)),
  reverse: (_tx, { event }) => Promise.reject(retiredForGoodFault(event)),
});
