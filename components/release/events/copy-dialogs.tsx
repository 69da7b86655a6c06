"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { eventAddress } from "@/components/primitives/site/addresses";
import { Button } from "@/components/primitives/ui/button";
import { TextField } from "@/components/primitives/ui/fields";
import { FormDialog } from "@/components/primitives/ui/form-dialog";

export function CopyDialog({ event }: { event: string }): ReactNode {
  return (
    <FormDialog
      trigger={<Button>Copy…</Button>}
      title={`Copy ${event}`}
      description="The copy is pending, with the same route, list and options. It needs its own approval."
      submitLabel="Copy"
      submit={(values) => change("event.copy", { event, to: values.text("to") || undefined })}
      goTo={({ name }) => eventAddress(name)}
    >
      <TextField name="to" label="Name of the copy" placeholder="The application's next number" />
    </FormDialog>
  );
}

export function RenameDialog({ event }: { event: string }): ReactNode {
  return (
    <FormDialog
      trigger={<Button>Rename…</Button>}
      title={`Rename ${event}`}
      description="Its plan and approvals stay. Decks and links that have the old name no longer find it."
      submitLabel="Rename"
      submit={(values) => change("event.rename", { event, to: values.text("to") })}
      goTo={({ name }) => eventAddress(name)}
    >
      <TextField name="to" label="New name" required />
    </FormDialog>
  );
}
