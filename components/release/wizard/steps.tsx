import clsx from "clsx";
import { Check } from "lucide-react";
import type { ReactNode } from "react";

export const stepLabels = {
  route: "Route",
  objects: "Objects",
  impact: "Impact",
  options: "Options",
  review: "Review",
};
export type Step = keyof typeof stepLabels;
export const steps = Object.keys(stepLabels) as Step[];

/** `open` lists the steps that can be gone to. */
export function StepBar({
  current,
  open,
  onGo,
}: {
  current: Step;
  open: Step[];
  onGo?: (step: Step) => void;
}): ReactNode {
  const position = steps.indexOf(current);
  return (
    <nav aria-label="Steps">
      <ol className="grid grid-cols-5 gap-1.5">
        {steps.map((step, at) => (
          <li key={step}>
            <button
              type="button"
              disabled={step !== current && !open.includes(step)}
              aria-current={step === current ? "step" : undefined}
              onClick={() => step !== current && onGo?.(step)}
              className={clsx(
                "flex w-full items-center gap-1.5 border-t-3 pt-2 pb-1 text-sm font-medium enabled:hover:text-accent",
                at <= position && "border-accent",
                step !== current && "text-muted",
              )}
            >
              <span aria-hidden className="max-sm:hidden">
                {at < position ? <Check className="text-accent" /> : `${at + 1}.`}
              </span>
              {stepLabels[step]}
            </button>
          </li>
        ))}
      </ol>
    </nav>
  );
}
