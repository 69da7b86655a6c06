"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { Button } from "@/components/primitives/ui/button";
import { TextArea, TextField } from "@/components/primitives/ui/fields";
import { FormDialog } from "@/components/primitives/ui/form-dialog";
import type { OutputOf } from "@/lib/assembly/operations/registry";

/** Changes `workplan`, or without one, adds a workplan. */
export function WorkplanDialog({ workplan }: { workplan?: OutputOf<"workplan.show"> }): ReactNode {
  const title = workplan ? `Edit ${workplan.name}` : "Add a workplan";
  return (
    <FormDialog
      trigger={
        workplan ? (
          <Button small aria-label={title}>
            Edit
          </Button>
        ) : (
          <Button variant="primary">{title}</Button>
        )
      }
      title={title}
      description="Write WORKPLAN and its name wherever objects are chosen. An event reads it when it is validated."
      submitLabel={workplan ? "Save" : "Add"}
      submit={(values) => {
        const fields = { text: values.text("text"), description: values.text("description") };
        return workplan
          ? change("workplan.modify", { workplan: workplan.name, revision: workplan.revision, ...fields })
          : change("workplan.add", { workplan: values.text("workplan"), ...fields });
      }}
    >
      {!workplan && <TextField name="workplan" label="Name" required />}
      <TextArea
        name="text"
        label="Selection"
        rows={8}
        required
        spellCheck={false}
        className="font-mono"
        hint="TYPE SELECTION and a select clause, such as ORD* NATTYPE PN FMDATE TODAY-7 EXCEPT (ORD-T*). Or TYPE LIST, and NAME,TYPE on each line."
        defaultValue={workplan?.text ?? "TYPE SELECTION\n"}
      />
      <TextField name="description" label="Description" defaultValue={workplan?.description} />
    </FormDialog>
  );
}
