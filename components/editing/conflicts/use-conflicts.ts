import { useEffect, useMemo } from "react";
import type { SourceEditor } from "@/components/shared/code-editor/source-editor";
import {
  type Choice,
  type Conflict,
  findConflicts,
  findMarks,
  resolveConflicts,
} from "@/lib/text/compare/conflict-marks";

export interface Conflicts {
  conflicts: Conflict[];
  /** The indexes of marks that belong to no whole conflict. */
  strays: number[];
  onShow: (index: number) => void;
  onChoose: (conflicts: Conflict[], choice: Choice) => void;
}

/**
 * The conflicts that are left in an editor's text, which it tints. Lines of `sources`, the texts that were merged, are no
 * marks. Without `sources` the text is no merge.
 */
export function useConflicts(
  editor: SourceEditor | undefined,
  text: string,
  sources: string | undefined,
): Conflicts {
  const { conflicts, strays } = useMemo(() => {
    if (sources === undefined) return { conflicts: [], strays: [] };
    const lines = text.split("\n");
    const marks = findMarks(lines, [sources]);
    const conflicts = findConflicts(lines).filter(({ mine }) => marks.includes(mine));
    return {
      conflicts,
      strays: marks.filter((at) => !conflicts.some(({ mine, end }) => at >= mine && at <= end)),
    };
  }, [text, sources]);
  useEffect(() => editor?.showConflicts(conflicts), [editor, conflicts]);
  const onShow = (index: number): void => editor?.goTo({ line: index + 1, column: 1 });
  return {
    conflicts,
    strays,
    onShow,
    onChoose(settled, choice) {
      editor?.replace(resolveConflicts(text, settled, choice));
      onShow(settled[0]?.mine ?? 0);
    },
  };
}
