import { ArrowRight } from "lucide-react";
import type { ReactNode } from "react";

export function Route({ from, to }: { from: string; to: string }): ReactNode {
  return (
    <span className="inline-flex flex-wrap items-center gap-x-1">
      {from}
      <ArrowRight role="img" aria-label="to" className="size-3.5 text-muted" />
      {to}
    </span>
  );
}
