"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { Button } from "@/components/primitives/ui/button";
import { TextField } from "@/components/primitives/ui/fields";
import { FormDialog } from "@/components/primitives/ui/form-dialog";
import { MoreActions } from "@/components/primitives/ui/more-actions";
import type { OutputOf } from "@/lib/assembly/operations/registry";

type Entry = OutputOf<"requestCode.list">[number];

/** Changes or purges `entry`, or without one, adds an entry. */
export function RequestCodeDialog({ kind, entry }: { kind: Entry["kind"]; entry?: Entry }): ReactNode {
  const title = entry ? `Edit ${entry.code}` : `Add ${kind === "status" ? "a status" : "an action"}`;
  return (
    <div className="flex justify-end gap-2">
      <FormDialog
        trigger={
          <Button small aria-label={title}>
            {entry ? "Edit" : title}
          </Button>
        }
        title={title}
        description="Requests are listed by the sequence of their status, then by priority, then by that of their action."
        submitLabel="Save"
        submit={({ text }) =>
          change("requestCode.set", {
            kind,
            code: entry?.code ?? text("code"),
            // No entry has revision 0, so adding one cannot overwrite another.
            revision: entry?.revision ?? 0,
            text: text("text"),
            sequence: Number(text("sequence")),
            notes: text("notes"),
          })
        }
      >
        {!entry && <TextField name="code" label="Code" required maxLength={3} />}
        <TextField name="text" label="Text" required maxLength={12} defaultValue={entry?.text} />
        <TextField
          name="sequence"
          label="Sequence"
          type="number"
          min={1}
          max={999}
          required
          defaultValue={entry?.sequence ?? 500}
        />
        <TextField name="notes" label="Notes" defaultValue={entry?.notes} />
      </FormDialog>
      {entry && (
        <MoreActions
          subject={entry.code}
          actions={[
            {
              label: "Purge",
              description: "Only an entry that no request has can be purged.",
              danger: true,
              submit: () => change("requestCode.purge", { kind, code: entry.code }),
            },
          ]}
        />
      )}
    </div>
  );
}
