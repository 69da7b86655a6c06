import { loadBytes } from "@/lib/platform/contents/store";
import { fromBatch, unpack } from "@/lib/platform/contents/packed";
import { Refusal } from "@/lib/text/refusal";
import type { Database } from "@/lib/platform/runtime/database";
import { describeError } from "@/lib/platform/runtime/system-error";
import { commitChanges, type FileChange, stageChanges } from "./file-changes";
import { hashFiles, type Location } from "./location";

// A member that holds the start of a text counts as cut short. Members are written inside the transaction that
// deletes the journal, so the journal cannot record which one is in flight.

export interface TakeBack {
  /** What brings the files back to how they were. */
  reversed: FileChange[];
  /** Those of them that hold only the start of a text. */
  cutShort: string[];
  /** Files that are neither the old one nor the new one. They are somebody's later work, and stay. */
  left: string[];
}

/** Looks at how far a set of changes got. */
export async function planTakeBack(
  db: Database,
  location: Location,
  changes: readonly FileChange[],
): Promise<TakeBack> {
  const hashes = await hashFiles(
    location,
    changes.map(({ path }) => path),
  );
  const plan: TakeBack = { reversed: [], cutShort: [], left: [] };
  for (const change of changes) {
    const found = hashes.get(change.path) ?? null;
    if (found === change.before) continue;
    const isCut = found !== change.after && (await isCutShort(db, location, change));
    if (isCut) plan.cutShort.push(change.path);
    if (isCut || found === change.after)
      plan.reversed.push({ ...change, before: found, after: change.before });
    else plan.left.push(change.path);
  }
  return plan;
}

/** The write that stopped may have been the new text's, or that of an earlier attempt to put the old one back. */
async function isCutShort(
  db: Database,
  location: Location,
  { path, before, after }: FileChange,
): Promise<boolean> {
  if (!location.isStartOf) return false;
  for await (const { contents } of location.read([{ path }], { pack: true }))
    for (const found of fromBatch(contents))
      for (const whole of [after, before])
        if (whole && location.isStartOf(unpack(found), await loadBytes(db, whole))) return true;
  return false;
}

/** Puts staged changes in place without a journal. Where a failed write leaves a part behind, the old files go back. */
export async function commitOrTakeBack(
  db: Database,
  location: Location,
  changes: readonly FileChange[],
): Promise<void> {
  try {
    await commitChanges(db, location, changes);
  } catch (error) {
    if (!location.isStartOf) throw error;
    try {
      const { reversed } = await planTakeBack(db, location, changes);
      await stageChanges(db, location, reversed);
      await commitChanges(db, location, reversed);
    } catch {
      const risks = changes.map(
        ({ path, before }) =>
          `${path} may be cut short.${before ? ` "paceline content cat ${before}" gives its old text.` : ""}`,
      );
      throw new Refusal("unavailable", "not-put-back", [describeError(error), ...risks].join("\n"));
    }
    throw error;
  }
}
