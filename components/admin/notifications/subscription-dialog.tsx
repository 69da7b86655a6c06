"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { Button } from "@/components/primitives/ui/button";
import { Checkbox, FieldGroup, TextField } from "@/components/primitives/ui/fields";
import { FormDialog } from "@/components/primitives/ui/form-dialog";
import { type Topic, topicLabels, topics } from "@/lib/text/formats/notification-topics";
import type { OutputOf } from "@/lib/assembly/operations/registry";

export function SubscriptionDialog({ user }: { user: OutputOf<"notification.set"> }): ReactNode {
  const title = `Edit the notifications of ${user.name}`;
  return (
    <FormDialog
      trigger={
        <Button small aria-label={title}>
          Edit
        </Button>
      }
      title={title}
      description="A mail never tells of what the user's profile hides."
      submitLabel="Save"
      submit={({ text, all }) =>
        change("notification.set", {
          user: user.name,
          address: text("address").trim() || null,
          topics: all("topics") as Topic[],
        })
      }
    >
      <TextField
        name="address"
        label="Mail address"
        hint="Leave it empty for no mail."
        inputMode="email"
        defaultValue={user.address ?? ""}
      />
      <FieldGroup label="Send a mail when">
        {topics.map((topic) => (
          <Checkbox
            key={topic}
            name="topics"
            value={topic}
            label={topicLabels[topic]}
            term={topic}
            defaultChecked={user.topics.includes(topic)}
          />
        ))}
      </FieldGroup>
    </FormDialog>
  );
}
