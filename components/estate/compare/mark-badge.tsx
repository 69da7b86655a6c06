import type { ReactNode } from "react";
import { Badge, type Tone } from "@/components/primitives/ui/badge";
import { type Mark, markLabels } from "@/lib/text/compare/marks";

const tones: Record<Mark, Tone> = { "=": "neutral", "!": "warn", ">": "bad", "<": "good" };

/** In a table on a narrow screen, the sign stands alone. */
export function MarkBadge({ mark, compact }: { mark: Mark; compact?: boolean }): ReactNode {
  return (
    <Badge tone={tones[mark]}>
      <span className="font-mono">{mark}</span>{" "}
      <span className={compact ? "max-md:sr-only" : undefined}>{markLabels[mark]}</span>
    </Badge>
  );
}
