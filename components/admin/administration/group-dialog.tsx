"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { Button } from "@/components/primitives/ui/button";
import { TextArea, TextField } from "@/components/primitives/ui/fields";
import { FormDialog } from "@/components/primitives/ui/form-dialog";
import { MoreActions } from "@/components/primitives/ui/more-actions";
import { normalizeName } from "@/lib/text/formats/names";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import { ProfileFields, profileIn } from "./profile-fields";
import { type Rights, RightsField } from "./rights";

interface Props {
  /** Without one, it adds a group whose name is not `taken`. */
  group?: OutputOf<"group.list">[number];
  taken?: string[];
}

export function GroupDialog({ group, taken = [] }: Props): ReactNode {
  const title = group ? `Edit ${group.name}` : "Add a group";
  return (
    <FormDialog
      trigger={
        group ? (
          <Button small aria-label={title}>
            Edit
          </Button>
        ) : (
          <Button variant="primary">{title}</Button>
        )
      }
      title={title}
      description="Its members get its rights, and may approve on the paths that name it."
      submitLabel="Save"
      submit={async ({ text, names, all }) =>
        // The operation adds or changes, and adding must not replace the members of a group that is there.
        taken.includes(normalizeName(text("group")))
          ? {
              ok: false,
              kind: "conflict",
              code: "name-taken",
              field: "group",
              message: "This group exists already. Edit it in the list.",
            }
          : change("group.set", {
              group: group?.name ?? text("group"),
              revision: group?.revision,
              description: text("description"),
              members: names("members"),
              profile: profileIn({ text }),
              rights: all("rights") as Rights,
            })
      }
    >
      {!group && <TextField name="group" label="Name" required />}
      <TextField name="description" label="Description" defaultValue={group?.description} />
      <TextArea
        name="members"
        label="Members"
        hint="User names, separated by commas."
        defaultValue={group?.members.join(", ")}
      />
      <RightsField given={group?.rights} />
      <ProfileFields profile={group?.profile} ofGroup />
    </FormDialog>
  );
}

export function GroupActions({ group }: { group: string }): ReactNode {
  const description = "Only a group that no path names can be purged. Its members lose what it gave them.";
  return (
    <MoreActions
      subject={group}
      actions={[
        { label: "Purge", description, danger: true, submit: () => change("group.purge", { group }) },
      ]}
    />
  );
}
