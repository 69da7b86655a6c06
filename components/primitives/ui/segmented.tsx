import type { ReactNode } from "react";

interface Props<Value extends string> {
  label: string;
  choices: Record<Value, string>;
  value: Value;
  onChange: (value: Value) => void;
}

/** A choice between a few ways to show the same thing. */
export function Segmented<Value extends string>({
  label,
  choices,
  value,
  onChange,
}: Props<Value>): ReactNode {
  return (
    <div
      role="group"
      aria-label={label}
      className="inline-flex h-8 shrink-0 rounded-md border bg-subtle p-0.5"
    >
      {(Object.keys(choices) as Value[]).map((choice) => (
        <button
          key={choice}
          type="button"
          aria-pressed={choice === value}
          onClick={() => onChange(choice)}
          className="rounded-sm px-2.5 text-sm font-medium text-muted aria-pressed:bg-surface aria-pressed:text-ink aria-pressed:ring-1 aria-pressed:ring-line-strong"
        >
          {choices[choice]}
        </button>
      ))}
    </div>
  );
}
