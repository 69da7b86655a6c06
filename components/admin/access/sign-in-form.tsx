"use client";

import type { ReactNode } from "react";
import { signIn } from "@/components/primitives/operations/actions";
import { TextField } from "@/components/primitives/ui/fields";
import { Form } from "@/components/primitives/ui/form";

export function SignInForm({ next }: { next: string }): ReactNode {
  return (
    <Form
      submitLabel="Sign in"
      submit={async ({ text }) => {
        const result = await signIn(text("user"), text("password"));
        // Here "unauthenticated" is a wrong password, and not a sign-in that has ended.
        return !result.ok && result.kind === "unauthenticated" ? { ...result, field: "password" } : result;
      }}
      goTo={() => next}
    >
      <TextField name="user" label="Name" autoComplete="username" required autoFocus />
      <TextField name="password" label="Password" type="password" autoComplete="current-password" required />
    </Form>
  );
}
