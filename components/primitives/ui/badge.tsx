import clsx from "clsx";
import type { ReactNode } from "react";

const tones = {
  neutral: "bg-subtle text-muted",
  accent: "bg-accent-soft text-accent",
  good: "bg-good-soft text-good",
  warn: "bg-warn-soft text-warn",
  bad: "bg-bad-soft text-bad",
};
export type Tone = keyof typeof tones;

export function Badge({ tone = "neutral", children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <span
      className={clsx(
        "inline-flex h-5.5 shrink-0 items-center gap-1 rounded-full px-2 align-middle text-xs font-medium whitespace-nowrap ring-1 ring-current/15 ring-inset [&_svg]:size-3.5",
        tones[tone],
      )}
    >
      {children}
    </span>
  );
}
