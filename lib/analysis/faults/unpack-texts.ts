import { type PackedBatch, unpackBatch } from "@/lib/platform/contents/packed";
import { scanKey, type Scannable } from "@/lib/platform/scans/scan-row";
import { decodeText } from "@/lib/text/formats/code-pages";
import { groupBy } from "@/lib/text/formats/group-by";

/** By `scanKey`, the texts of those objects whose sources are in the batches. */
export function unpackTexts(
  batches: readonly PackedBatch[],
  members: readonly Scannable[],
): Map<string, string> {
  const texts = new Map<string, string>();
  const byHash = groupBy(members, ({ source }) => source);
  for (const batch of batches)
    for (const [at, bytes] of unpackBatch(batch).entries())
      for (const member of byHash.get(batch.index[at]?.hash ?? "") ?? [])
        if (member.codePage !== "binary") texts.set(scanKey(member), decodeText(bytes, member.codePage));
  return texts;
}
