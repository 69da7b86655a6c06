"use client";

import clsx from "clsx";
import { type ComponentProps, type ReactNode, use, useId } from "react";
import { FailureContext } from "./form";

export const controlClass =
  "min-w-0 rounded-md border border-line-strong bg-surface px-2.5 text-sm text-ink -outline-offset-1 placeholder:text-muted disabled:opacity-60 aria-invalid:border-bad aria-invalid:outline-bad";

interface Labelled {
  name: string;
  label: string;
  /** What PAC or the command line calls it. */
  term?: string;
  hint?: ReactNode;
}

interface ControlProps {
  id: string;
  name: string;
  "aria-invalid": true | undefined;
  "aria-describedby": string | undefined;
}

export function Term({ children }: { children: ReactNode }): ReactNode {
  return (
    children && (
      <>
        <wbr />
        <span className="ml-2 font-mono text-xs font-normal whitespace-nowrap text-muted">{children}</span>
      </>
    )
  );
}

/** A zod refusal starts with the field's name, which its label has said already. */
function useFieldError(name: string): string | undefined {
  const failure = use(FailureContext);
  if (failure?.field !== name) return undefined;
  const message = String((failure.code === "bad-input" && failure.facts?.cause) || failure.message);
  return message.charAt(0).toUpperCase() + message.slice(1);
}

function Field(props: Labelled & { control: (props: ControlProps) => ReactNode }): ReactNode {
  const { name, label, term, hint, control } = props;
  const id = useId();
  const error = useFieldError(name);
  const noteId = error || hint ? `${id}-note` : undefined;
  return (
    <div className="flex min-w-0 flex-col gap-1">
      <div className="text-sm font-medium">
        <label htmlFor={id}>{label}</label>
        <Term>{term}</Term>
      </div>
      {control({ id, name, "aria-invalid": error ? true : undefined, "aria-describedby": noteId })}
      {noteId && (
        <div
          id={noteId}
          role={error && "alert"}
          className={clsx("wrap-anywhere", error ? "text-sm text-bad" : "text-xs text-muted")}
        >
          {error ?? hint}
        </div>
      )}
    </div>
  );
}

export function TextField({
  name,
  label,
  term,
  hint,
  className,
  ...input
}: Labelled & ComponentProps<"input">): ReactNode {
  return (
    <Field
      {...{ name, label, term, hint }}
      control={(props) => (
        <input autoComplete="off" {...input} {...props} className={clsx(controlClass, "h-8", className)} />
      )}
    />
  );
}

export function TextArea({
  name,
  label,
  term,
  hint,
  className,
  ...area
}: Labelled & ComponentProps<"textarea">): ReactNode {
  return (
    <Field
      {...{ name, label, term, hint }}
      control={(props) => (
        <textarea rows={3} {...area} {...props} className={clsx(controlClass, "py-1.5", className)} />
      )}
    />
  );
}

/** Values with their labels, or values that are their own. */
export type Choices = readonly (string | readonly [value: string, label: string])[];

export function Select({
  choices,
  className,
  ...select
}: { choices: Choices } & ComponentProps<"select">): ReactNode {
  return (
    <select {...select} className={clsx(controlClass, "h-8 max-w-full", className)}>
      {choices.map((choice) => {
        const [value, label] = typeof choice === "string" ? [choice, choice] : choice;
        return (
          <option key={value} value={value}>
            {label}
          </option>
        );
      })}
    </select>
  );
}

export function SelectField({
  name,
  label,
  term,
  hint,
  ...select
}: Labelled & ComponentProps<typeof Select>): ReactNode {
  return <Field {...{ name, label, term, hint }} control={(props) => <Select {...select} {...props} />} />;
}

export function Checkbox({
  label,
  term,
  hint,
  ...input
}: Omit<Labelled, "name"> & ComponentProps<"input">): ReactNode {
  return (
    <label className="flex items-start gap-2 text-sm">
      <input type="checkbox" {...input} className="mt-0.5 size-4 shrink-0" />
      <span>
        {label}
        <Term>{term}</Term>
        {hint && <span className="block text-xs text-muted">{hint}</span>}
      </span>
    </label>
  );
}

export function FieldGroup({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <fieldset className="flex min-w-0 flex-col gap-2">
      <legend className="mb-2 text-sm font-medium">{label}</legend>
      {children}
    </fieldset>
  );
}
