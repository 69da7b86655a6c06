import clsx from "clsx";
import { Check, Circle, X } from "lucide-react";
import type { ReactNode } from "react";
import type { EventSummary } from "@/components/primitives/operations/views";
import { Spinner } from "@/components/primitives/ui/spinner";

const steps = [
  "Application locked",
  "Versions created",
  "Subordinates bound",
  "Compiled, if set up",
  "Staged",
  "Versions copied",
  "Unlocked",
];

const looks = {
  done: { icon: <Check className="text-good" />, className: "border-good" },
  running: { icon: <Spinner />, className: "border-accent text-accent" },
  failed: { icon: <X />, className: "border-bad text-bad" },
  "not reached": { icon: <Circle className="p-0.5" />, className: "text-muted" },
};

export function RunSteps({
  event: { step, running, failure, from, to },
}: {
  event: EventSummary;
}): ReactNode {
  const current = running === "run" ? "running" : failure ? "failed" : "not reached";
  // An event to or from ARCHIVE creates, builds and stages nothing.
  const skipped = [from, to].includes("ARCHIVE") ? steps.slice(1, 5) : [];
  return (
    <ol aria-label="Steps" className="grid grid-cols-2 gap-x-1.5 gap-y-3 sm:grid-cols-4 lg:grid-cols-7">
      {steps.map((label, at) => {
        if (skipped.includes(label)) return null;
        const state = at < step ? "done" : at === step ? current : "not reached";
        return (
          <li
            key={label}
            className={clsx("relative flex gap-1.5 border-t-3 pt-1.5 text-xs", looks[state].className)}
          >
            {looks[state].icon}
            {label}
            <span className="sr-only">: {state}</span>
          </li>
        );
      })}
    </ol>
  );
}
