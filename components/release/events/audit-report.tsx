import clsx from "clsx";
import type { ReactNode } from "react";
import type { EventDetails } from "@/components/primitives/operations/views";
import { Card } from "@/components/primitives/ui/card";
import { Time } from "@/components/primitives/ui/time";

const levels = { info: undefined, warning: ["text-warn", "Warning: "], error: ["text-bad", "Error: "] };

export function AuditReport({ report }: { report: EventDetails["report"] }): ReactNode {
  return (
    <Card>
      <ol aria-label="Audit report" className="py-2 text-sm">
        {report.map(({ at, level, text }, line) => (
          <li key={line} className="flex gap-x-5 px-4 py-1 hover:bg-canvas max-sm:flex-col">
            <span className="text-muted">
              <Time at={at} exact />
            </span>
            <span className={clsx("min-w-0 wrap-anywhere whitespace-pre-line", levels[level]?.[0])}>
              {levels[level]?.[1]}
              {text}
            </span>
          </li>
        ))}
      </ol>
    </Card>
  );
}
