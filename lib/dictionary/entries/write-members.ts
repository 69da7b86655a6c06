import { eventsFault } from "@/lib/kernel/access/limits";
import { auditedTransaction } from "@/lib/kernel/audit/audited-transaction";
import { pack, type PackedContent, toBatch } from "@/lib/platform/contents/packed";
import { storeContents } from "@/lib/platform/contents/store";
import type { Place } from "@/lib/analysis/editor/workspace-file";
import { type FileChange, stageChanges } from "@/lib/platform/locations/file-changes";
import { hashFiles } from "@/lib/platform/locations/location";
import { commitOrTakeBack } from "@/lib/platform/locations/take-back";
import { storeFiles } from "@/lib/estate/objects/workspace";
import type { ChangeContext } from "@/lib/kernel/operations/operation";
import { Refusal, refuseIf } from "@/lib/text/refusal";

export interface Member {
  path: string;
  /** Null removes it. */
  bytes: Uint8Array | null;
  /** The hash that it must still have, or null if it must not be there. Without this, it is replaced as it is. */
  expected?: string | null;
}

const STORED_AT_ONCE = 500;

/**
 * Writes files of a development or maintenance location as one set. As with an edit, the old and new contents and the
 * intent are committed before a file is touched. Answers what has changed.
 */
export async function writeMembers(
  { tx, apart, actor, user, audit }: ChangeContext,
  { application, status, workspace: { location } }: Place,
  members: readonly Member[],
  { action, subject }: { action: string; subject: string },
): Promise<FileChange[]> {
  refuseIf(eventsFault(user, application.name));
  const found = await hashFiles(
    location,
    members.map(({ path }) => path),
  );
  const contents: PackedContent[] = [];
  const changes = members.flatMap(({ path, bytes, expected }) => {
    const [before, content] = [found.get(path) ?? null, bytes && pack(bytes)];
    if (before === (content?.hash ?? null)) return [];
    if (expected !== undefined && expected !== before)
      throw new Refusal(
        "conflict",
        "file-changed",
        `${path} changed in ${status.name} after you opened it, so nothing was saved. Reload it and make your change again.`,
        "hash",
      );
    if (content) contents.push(content);
    return { path, before, after: content?.hash ?? null };
  });
  const record = { subject, application: application.name };
  const done = { ...record, action, details: { status: status.name, files: changes.length } };
  if (changes.length === 0) {
    audit(done);
    return [];
  }

  await auditedTransaction(apart, actor, async (ahead, auditAhead) => {
    await storeFiles(
      ahead,
      location,
      changes.flatMap(({ path, before }) => (before ? { path, hash: before } : [])),
    );
    for (let at = 0; at < contents.length; at += STORED_AT_ONCE)
      await storeContents(ahead, toBatch(contents.slice(at, at + STORED_AT_ONCE)));
    auditAhead({ ...record, action: "file.writing", details: { status: status.name, files: changes } });
  });
  try {
    await stageChanges(tx, location, changes);
    await commitOrTakeBack(tx, location, changes);
  } finally {
    await location.discardStaged();
  }
  audit(done);
  return changes;
}
