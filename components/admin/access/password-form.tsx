"use client";

import type { ReactNode } from "react";
import { changePasswordAndSignIn, redeemAndSignIn } from "@/components/primitives/operations/actions";
import { TextField } from "@/components/primitives/ui/fields";
import { Form } from "@/components/primitives/ui/form";
import type { Failure } from "@/lib/web/gateway";

const differ: Failure = {
  ok: false,
  kind: "invalid",
  code: "passwords-differ",
  field: "repeated",
  message: "The two passwords differ.",
};

function NewPasswordFields({ label, autoFocus }: { label: string; autoFocus?: boolean }): ReactNode {
  return (
    <>
      <TextField
        name="password"
        label={label}
        hint="At least 10 characters."
        type="password"
        autoComplete="new-password"
        required
        autoFocus={autoFocus}
      />
      <TextField name="repeated" label="Repeat it" type="password" autoComplete="new-password" required />
    </>
  );
}

export function ChangePasswordForm({ user }: { user: string }): ReactNode {
  return (
    <Form
      submitLabel="Change the password"
      submit={async ({ text }) =>
        text("password") === text("repeated")
          ? changePasswordAndSignIn({ currentPassword: text("currentPassword"), password: text("password") })
          : differ
      }
    >
      {/* By this a password manager knows which of its entries has changed. */}
      <input hidden readOnly autoComplete="username" value={user} />
      <TextField
        name="currentPassword"
        label="Current password"
        type="password"
        autoComplete="current-password"
        required
      />
      <NewPasswordFields label="New password" />
    </Form>
  );
}

/** Without a user, the link creates the first administrator, who also chooses a name. */
export function PasswordForm({ token, user }: { token: string; user: string | null }): ReactNode {
  return (
    <Form
      submitLabel={user ? "Set password and sign in" : "Create administrator"}
      submit={async ({ text }) =>
        text("password") === text("repeated")
          ? redeemAndSignIn({ token, user: text("user"), password: text("password") })
          : differ
      }
    >
      <TextField
        name="user"
        label="Name"
        autoComplete="username"
        defaultValue={user ?? "ADMIN"}
        hint={
          user
            ? undefined
            : "The command line acts as ADMIN. If you choose another name, give it there with --user."
        }
        readOnly={user !== null}
        required
      />
      <NewPasswordFields label="Password" autoFocus />
    </Form>
  );
}
