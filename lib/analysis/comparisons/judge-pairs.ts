import { findObjectType } from "@/lib/platform/vocabulary/installed-types";
import { judgeFiles, type Verdict } from "@/lib/text/compare/compare-files";
import type { Ignorable } from "@/lib/text/compare/ignorable";
import { type LoadedPair, unpackPart } from "./pairs";

/** For each pair, whether it is equal although its bytes differ. */
export function judgePairs({ pairs, ignore }: { pairs: LoadedPair[]; ignore: Ignorable[] }): Verdict[] {
  return pairs.map(({ type, before, after }) =>
    before && after
      ? judgeFiles(unpackPart(before), unpackPart(after), { ignore, type: findObjectType(type) })
      : { equal: false, notes: [] },
  );
}
