"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { Button } from "@/components/primitives/ui/button";
import { TextField } from "@/components/primitives/ui/fields";
import { FormDialog } from "@/components/primitives/ui/form-dialog";

export function LiftLock({ name }: { name: string }): ReactNode {
  return (
    <FormDialog
      trigger={
        <Button small aria-label={`Unlock ${name}`}>
          Unlock
        </Button>
      }
      title={`Unlock ${name}`}
      description="The wrong passwords are forgotten, and passwords can be tried again at once."
      submitLabel="Unlock"
      submit={() => change("signIn.unlock", { name })}
    />
  );
}

export function LinkAccount(): ReactNode {
  return (
    <FormDialog
      trigger={<Button variant="primary">Link an account</Button>}
      title="Link an account"
      description="Whoever has that account signs in as this user, with their rights. Make sure that it is the same person."
      submitLabel="Link"
      submit={({ text }) => change("signIn.link", { user: text("user"), subject: text("subject") })}
    >
      <TextField name="user" label="User" required />
      <TextField
        name="subject"
        label="Account ID"
        term="sub"
        hint="A refused sign-in shows it to the person, and the audit trail has it."
        required
      />
    </FormDialog>
  );
}

export function UnlinkAccount({ name }: { name: string }): ReactNode {
  return (
    <FormDialog
      trigger={
        <Button small aria-label={`Unlink ${name}`}>
          Unlink
        </Button>
      }
      title={`Unlink ${name}`}
      description="Their sign-ins end, and the account no longer signs in as them. To shut the person out, deactivate the user instead."
      submitLabel="Unlink"
      danger
      submit={() => change("signIn.unlink", { user: name })}
    />
  );
}
