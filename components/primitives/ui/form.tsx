"use client";

import { createContext, type ReactNode, useEffect, useRef } from "react";
import { type Afterwards, useAction } from "@/components/primitives/operations/use-action";
import type { Failure, Result } from "@/lib/web/gateway";
import { Button } from "./button";
import { FailureNotice } from "./notice";
import { useHydrated } from "./use-hydrated";

/** The last refusal, so that the field that it names can show it. */
export const FailureContext = createContext<Failure | undefined>(undefined);

export interface FormValues {
  text(name: string): string;
  /** A field of names, separated by commas or blanks. */
  names(name: string): string[];
  checked(name: string): boolean;
  /** The values of the ticked boxes of this name. */
  all(name: string): string[];
}

export function valuesOf(form: HTMLFormElement): FormValues {
  const data = new FormData(form);
  const text = (name: string): string => String(data.get(name) ?? "");
  return {
    text,
    names: (name) => text(name).match(/[^\s,]+/g) ?? [],
    checked: (name) => data.has(name),
    all: (name) => data.getAll(name).map(String),
  };
}

/** A refusal shows at the field that it names, or else below them all. */
export function FormFields({
  failure,
  children,
}: {
  failure: Failure | undefined;
  children: ReactNode;
}): ReactNode {
  return (
    <>
      <FailureContext value={failure}>{children}</FailureContext>
      <div className="empty:hidden group-has-[[aria-invalid=true]]/form:hidden">
        <FailureNotice failure={failure} />
      </div>
    </>
  );
}

export interface FormProps<Data> extends Afterwards<Data> {
  submit: (values: FormValues) => Promise<Result<Data>>;
  submitLabel: string;
  danger?: boolean;
  /** Other buttons. Without any, the submit button fills the row. */
  beside?: ReactNode;
  children?: ReactNode;
}

/** Name each field as the operation's input does, and a refusal marks it. What was typed stays. */
export function Form<Data>(props: FormProps<Data>): ReactNode {
  const { submit, submitLabel, danger, beside, children, onDone, goTo } = props;
  const { run, pending, failure } = useAction();
  const hydrated = useHydrated();
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => {
    if (failure) form.current?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
  }, [failure]);
  return (
    <form
      ref={form}
      className="group/form flex flex-col gap-4"
      onSubmit={(event) => {
        event.preventDefault();
        // React passes a dialog's events on to a form around its trigger.
        event.stopPropagation();
        const values = valuesOf(event.currentTarget);
        run(() => submit(values), { onDone, goTo });
      }}
    >
      <FormFields failure={failure}>{children}</FormFields>
      <div className="flex flex-wrap justify-end gap-2">
        {beside}
        <Button
          type="submit"
          variant={danger ? "danger" : "primary"}
          busy={pending}
          // Sent by the browser alone, the form would put a password into the address.
          disabled={!hydrated}
          className={beside ? undefined : "flex-1"}
        >
          {submitLabel}
        </Button>
      </div>
    </form>
  );
}
