"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { DescribedFields, describedIn } from "@/components/shared/fields/described-fields";
import { Button } from "@/components/primitives/ui/button";
import { SelectField, TextField } from "@/components/primitives/ui/fields";
import { FormDialog } from "@/components/primitives/ui/form-dialog";
import type { InputOf, OutputOf } from "@/lib/assembly/operations/registry";

type Type = InputOf<"status.add">["type"];

const types: Record<Type, string> = {
  test: "Test: only events change it",
  production: "Production: only events change it",
  development: "Development: people edit its files",
  maintenance: "Maintenance: people edit its files, for fixes",
  incorporation: "Incorporation: existing files come in from it",
  external: "External: work files go to it and come from it",
  neighbour: "Neighbour: versions come in from another application",
};

/** Changes `status`, or without one, adds a status. */
export function StatusDialog({ status }: { status?: OutputOf<"status.list">[number] }): ReactNode {
  const hasOwnType = !status || status.type in types;
  return (
    <FormDialog
      trigger={
        status ? (
          <Button small aria-label={`Edit ${status.name}`}>
            Edit
          </Button>
        ) : (
          <Button variant="primary">Add a status</Button>
        )
      }
      title={status ? `Edit ${status.name}` : "Add a status"}
      description={
        status
          ? "Its type can change only while no application uses it."
          : "To use it, link an application to it and add paths, in that application's settings."
      }
      submitLabel={status ? "Save" : "Add"}
      submit={(values) => {
        const type = values.text("type") as Type;
        const neighbour = values.text("neighbour") || undefined;
        return status
          ? change("status.modify", {
              status: status.name,
              revision: status.revision,
              type: hasOwnType ? type : undefined,
              neighbour,
              ...describedIn(values),
            })
          : change("status.add", { status: values.text("status"), type, neighbour, ...describedIn(values) });
      }}
    >
      {!status && <TextField name="status" label="Name" required />}
      {hasOwnType && (
        <SelectField name="type" label="Type" choices={Object.entries(types)} defaultValue={status?.type} />
      )}
      {(!status || status.type === "neighbour") && (
        <TextField
          name="neighbour"
          label="Neighbour application"
          hint="For a neighbour status only."
          defaultValue={status?.neighbour ?? ""}
        />
      )}
      <DescribedFields of={status} />
    </FormDialog>
  );
}
