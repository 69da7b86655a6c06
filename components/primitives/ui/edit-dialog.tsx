"use client";

import type { ReactNode } from "react";
import { Button } from "./button";
import type { DialogProps } from "./dialog";
import type { FormProps } from "./form";
import { FormDialog } from "./form-dialog";

type Props<Data> = Pick<DialogProps, "description"> & Omit<FormProps<Data>, "submitLabel"> & { name: string };

/** The form that changes the record `name`, behind a small Edit button. */
export function EditDialog<Data>({ name, ...form }: Props<Data>): ReactNode {
  const title = `Edit ${name}`;
  const trigger = (
    <Button small aria-label={title}>
      Edit
    </Button>
  );
  return <FormDialog {...form} {...{ trigger, title }} submitLabel="Save" />;
}
