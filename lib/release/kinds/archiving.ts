import { archives } from "@/db/archive";
import { bundleFiles } from "@/lib/platform/uploads/write-bundle";
import { runFinalization } from "@/lib/release/archive/finalize";
import { findArchive, updateArchive } from "@/lib/release/old-versions/archive";
import { archivedVersions, writeArchiveFile } from "@/lib/release/old-versions/archive-file";
import { loadArchivePlan } from "@/lib/release/old-versions/plan";
import { restoreVersions } from "@/lib/release/old-versions/restore-versions";
import type { EventKind } from "@/lib/release/plan/event-kind";
import { counted } from "@/lib/text/formats/counted";
import { movesOldVersions } from "./old-versions";

const unloading = movesOldVersions({
  async carryOut(tx, { config, event }) {
    const written = await writeArchiveFile(tx, config, event);
    await tx.insert(archives).values({ ...written, eventId: event.id, state: "unloaded" });
    return `${counted(event.objectCount, "version")} unloaded to ${written.file}, SHA-256 ${written.sha256}. They stay in CONTROL until the archive is finalized`;
  },
  async reversible(db, event) {
    const planned = await loadArchivePlan(db, event);
    return planned.filter(({ place, archiveId }) => place === "archived" && archiveId === event.id);
  },
  async reverse(tx, { event }, versions) {
    await restoreVersions(tx, versions);
    const archive = await findArchive(tx, event);
    if (archive.state !== "purged") await updateArchive(tx, archive, { state: "undone" });
    return `${counted(versions.length, "version")} back in CONTROL`;
  },
});

/** CONTROL to ARCHIVE. Its first run writes the file, and a second one, the finalization, takes the versions out. */
export const archiving: EventKind = {
  ...unloading,
  async plan(tx, event, origin) {
    const planned = await unloading.plan(tx, event, origin);
    // Refuses now what one file could not hold.
    await bundleFiles(tx, await archivedVersions(tx, event));
    return planned;
  },
  run: (run) => (run.event.state === "completed" ? runFinalization(run) : unloading.run(run)),
};
