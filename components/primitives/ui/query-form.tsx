"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useState, useTransition } from "react";
import type { Failure } from "@/lib/web/gateway";
import { Button } from "./button";
import { FormFields, type FormValues, valuesOf } from "./form";
import { useHydrated } from "./use-hydrated";

interface Props {
  /** The address that asks what the form says. */
  toAddress: (values: FormValues, form: HTMLFormElement) => Promise<string | Failure> | string;
  /** The page's refusal of the present address. */
  failure: Failure | undefined;
  submitLabel: string;
  beside?: ReactNode;
  children: ReactNode;
}

/** A form that changes nothing. Its question goes into the address, so the answer can be linked to. */
export function QueryForm({ toAddress, failure: refused, submitLabel, beside, children }: Props): ReactNode {
  const router = useRouter();
  const hydrated = useHydrated();
  const [pending, startTransition] = useTransition();
  const [unsent, setUnsent] = useState<Failure>();
  const failure = unsent ?? refused;
  return (
    <form
      className="group/form flex flex-col gap-4"
      onSubmit={(event) => {
        event.preventDefault();
        const form = event.currentTarget;
        startTransition(async () => {
          const address = await toAddress(valuesOf(form), form);
          setUnsent(typeof address === "string" ? undefined : address);
          if (typeof address === "string") startTransition(() => router.push(address, { scroll: false }));
        });
      }}
    >
      <FormFields failure={failure}>{children}</FormFields>
      <div className="flex flex-wrap items-center gap-x-5 gap-y-2">
        {beside}
        <Button type="submit" variant="primary" busy={pending} disabled={!hydrated} className="ml-auto">
          {submitLabel}
        </Button>
      </div>
    </form>
  );
}
