import { pack, type PackedContent, toBatch } from "@/lib/platform/contents/packed";
import { storeContents } from "@/lib/platform/contents/store";
import type { CodePage } from "@/lib/text/formats/code-pages";
import type { Database } from "@/lib/platform/runtime/database";
import { loadDdms, numbersOf, sameNumbers, withNumbers } from "./ddm-numbers";

export interface StoredDdm {
  source: string;
  codePage: CodePage | "binary";
}

export interface EditedDdm {
  edited: StoredDdm;
  /** The version that it was checked out from, and the hash of what that was translated to. */
  version: StoredDdm;
  delivered: string;
}

/**
 * A workspace's numbers must not get into a version, so each number that is still the translated one goes back to the
 * version's. Stores the results, and answers their hashes in order.
 */
export async function translateBack(tx: Database, ddms: readonly EditedDdm[]): Promise<string[]> {
  const bytesOf = await loadDdms(
    tx,
    ddms.flatMap(({ edited, version, delivered }) => [edited.source, version.source, delivered]),
  );
  const contents: PackedContent[] = [];
  const hashes = ddms.map(({ edited, version, delivered }) => {
    const now = numbersOf(bytesOf(edited.source), edited.codePage);
    const stored = numbersOf(bytesOf(version.source), version.codePage);
    const given = numbersOf(bytesOf(delivered), version.codePage);
    if (!now || !stored || !given) return edited.source;
    const back = {
      dbid: now.dbid === given.dbid ? stored.dbid : now.dbid,
      fnr: now.fnr === given.fnr ? stored.fnr : now.fnr,
    };
    if (sameNumbers(now, back)) return edited.source;
    const content = pack(withNumbers(bytesOf(edited.source), edited.codePage as CodePage, back));
    contents.push(content);
    return content.hash;
  });
  await storeContents(tx, toBatch(contents));
  return hashes;
}
