"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { Button } from "@/components/primitives/ui/button";
import { FormDialog } from "@/components/primitives/ui/form-dialog";
import type { Profile } from "@/lib/text/formats/profile";
import { ProfileFields, profileIn } from "./profile-fields";

export function DefaultProfile({ profile }: { profile: Profile }): ReactNode {
  return (
    <FormDialog
      trigger={<Button>Default profile…</Button>}
      title="Default profile"
      description="A new user starts with this, also one who comes by single sign-on. Those who are there keep theirs."
      submitLabel="Save"
      submit={(values) => change("profile.setDefault", profileIn(values))}
    >
      <ProfileFields profile={profile} open />
    </FormDialog>
  );
}
