"use client";

import { type ReactNode, useSyncExternalStore } from "react";
import { Segmented } from "@/components/primitives/ui/segmented";
import { useStored } from "@/components/primitives/ui/use-stored";

const layouts = { inline: "Inline", split: "Side by side" };
export type DiffLayout = keyof typeof layouts;

const WIDE = "(min-width: 64rem)";

function onResize(listener: () => void): () => void {
  addEventListener("resize", listener);
  return () => removeEventListener("resize", listener);
}

/** One choice for every diff, kept from visit to visit. A narrow screen would show only the old side, so there it is inline. */
export function useDiffLayout(): [DiffLayout, (layout: DiffLayout) => void] {
  const [layout = "inline", setLayout] = useStored<DiffLayout>("localStorage", "diff-layout");
  const wide = useSyncExternalStore(
    onResize,
    () => matchMedia(WIDE).matches,
    () => true,
  );
  return [wide ? layout : "inline", setLayout];
}

export function DiffLayoutSwitch(): ReactNode {
  const [layout, setLayout] = useDiffLayout();
  return (
    <div className="flex max-lg:hidden">
      <Segmented label="Diff layout" choices={layouts} value={layout} onChange={setLayout} />
    </div>
  );
}
