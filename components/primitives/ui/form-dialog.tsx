"use client";

import type { ReactNode } from "react";
import { Button } from "./button";
import { Dialog, type DialogProps } from "./dialog";
import { Form, type FormProps } from "./form";
import { useAskedDialog } from "./use-asked-dialog";

/** A form behind a button. It closes when its action succeeds, and stays as typed when it is refused. */
export function FormDialog<Data>({
  trigger,
  title,
  description,
  onDone,
  ...form
}: DialogProps & FormProps<Data>): ReactNode {
  const { open, setOpen, fill } = useAskedDialog(title);
  return (
    <Dialog {...{ trigger, title, description, open }} onOpenChange={setOpen}>
      <div ref={fill} className="contents">
        <Form
          {...form}
          beside={<Button onClick={() => setOpen(false)}>Cancel</Button>}
          onDone={(data) => {
            setOpen(false);
            onDone?.(data);
          }}
        />
      </div>
    </Dialog>
  );
}
