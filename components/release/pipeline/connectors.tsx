"use client";

import { type ReactNode, useEffect, useRef, useState } from "react";
import type { Path } from "@/components/primitives/operations/views";

/** Arrows meet a card level with its name. */
const HEADER_MIDDLE = 24;

function arrow(frame: DOMRect, from: DOMRect, to: DOMRect): string {
  const [x1, y1] = [from.right - frame.left, from.top - frame.top + HEADER_MIDDLE];
  const [x2, y2] = [to.left - frame.left - 2, to.top - frame.top + HEADER_MIDDLE];
  const bend = x2 - 28;
  const radius = Math.min(10, Math.abs(y2 - y1) / 2);
  const turn = Math.sign(y2 - y1) * radius;
  return `M${x1} ${y1}H${bend - radius}q${radius} 0 ${radius} ${turn}V${y2 - turn}q0 ${turn} ${radius} ${turn}H${x2}m-5 -5l5 5l-5 5`;
}

/** Draws each path between the cards marked `data-status` in its parent. The cards name their paths too. */
export function Connectors({ paths }: { paths: Path[] }): ReactNode {
  const svg = useRef<SVGSVGElement>(null);
  const [outline, setOutline] = useState("");
  useEffect(() => {
    const frame = svg.current?.parentElement;
    if (!frame) return;
    const cards = [...frame.querySelectorAll<HTMLElement>("[data-status]")];
    const boxOf = (name: string): DOMRect | undefined =>
      cards.find(({ dataset }) => dataset.status === name)?.getBoundingClientRect();
    const observer = new ResizeObserver(() => {
      const arrows = paths.map((path) => {
        const [from, to] = [boxOf(path.from), boxOf(path.to)];
        return from && to ? arrow(frame.getBoundingClientRect(), from, to) : "";
      });
      setOutline(arrows.join(""));
    });
    for (const element of [frame, ...cards]) observer.observe(element);
    return () => observer.disconnect();
  }, [paths]);
  return (
    <svg ref={svg} aria-hidden className="pointer-events-none absolute inset-0 size-full max-lg:hidden">
      <path
        d={outline}
        fill="none"
        strokeWidth={1.5}
        strokeLinecap="round"
        strokeLinejoin="round"
        className="stroke-muted"
      />
    </svg>
  );
}
