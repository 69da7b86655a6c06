import { judgePairs } from "@/lib/analysis/comparisons/judge-pairs";
import type { judgeMembers } from "@/lib/analysis/faults/judge-members";
import { findHits } from "@/lib/analysis/search/find-hits";
import { fromBatch, type PackedBatch, unpackIfWhole } from "@/lib/platform/contents/packed";
import { lowerThreadPriority } from "@/lib/platform/contents/threads";
import { putInPlace } from "@/lib/platform/locations/folder/put-in-place";
import { readFiles } from "@/lib/platform/locations/folder/read-files";
import { stampFiles } from "@/lib/platform/locations/folder/stamp-files";
import { writeFiles } from "@/lib/platform/locations/folder/write-files";
import { scanContents } from "@/lib/platform/scans/scan-row";
import { installTypes } from "@/lib/platform/vocabulary/installed-types";
import type { AddedType } from "@/lib/text/formats/object-types";
import { Refusal, type RefusalData } from "@/lib/text/refusal";

lowerThreadPriority();

function findDamaged(batch: PackedBatch): string[] {
  return fromBatch(batch).flatMap((content) => (unpackIfWhole(content) ? [] : [content.hash]));
}

/** Blocking work on files and contents. It runs on a thread where there is much of it. */
export const tasks = {
  readFiles,
  stampFiles,
  writeFiles,
  putInPlace,
  findDamaged,
  scanContents,
  findHits,
  judgePairs,
  // The rules take a while to load, and most threads never need them.
  judgeMembers: async (input: Parameters<typeof judgeMembers>[0]): ReturnType<typeof judgeMembers> =>
    (await import("@/lib/analysis/faults/judge-members")).judgeMembers(input),
};
export type Tasks = typeof tasks;

/** A Refusal loses its class on the way out of a thread, so it travels as data. */
export type TaskOutcome = { result: unknown } | { refused: RefusalData };

export default async function runTask({
  name,
  input,
  types,
}: {
  name: keyof Tasks;
  input: never;
  types: AddedType[];
}): Promise<TaskOutcome> {
  installTypes(types);
  try {
    return { result: await tasks[name](input) };
  } catch (error) {
    if (error instanceof Refusal) return { refused: error.toJSON() };
    throw error;
  }
}
