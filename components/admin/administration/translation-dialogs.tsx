"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { DescribedFields, describedIn } from "@/components/shared/fields/described-fields";
import { Button } from "@/components/primitives/ui/button";
import { TextArea, TextField } from "@/components/primitives/ui/fields";
import { FormDialog } from "@/components/primitives/ui/form-dialog";
import { MoreActions } from "@/components/primitives/ui/more-actions";
import { formatEntry } from "@/lib/text/formats/translation-entries";
import type { OutputOf } from "@/lib/assembly/operations/registry";

/** Changes `table`, or without one, adds a table. */
export function TranslationDialog({ table }: { table?: OutputOf<"translation.show"> }): ReactNode {
  return (
    <FormDialog
      trigger={
        table ? (
          <Button small aria-label={`Edit ${table.name}`}>
            Edit
          </Button>
        ) : (
          <Button variant="primary">Add a table</Button>
        )
      }
      title={table ? `Edit ${table.name}` : "Add a file translation table"}
      description={
        table
          ? "Released DDMs keep their numbers until they are released again. An approved event whose DDMs would get other numbers must be approved anew."
          : "To use it, choose it for a link, in an application's settings."
      }
      submitLabel={table ? "Save" : "Add"}
      submit={(values) => {
        const fields = { entries: values.text("entries"), ...describedIn(values) };
        return table
          ? change("translation.modify", { table: table.name, revision: table.revision, ...fields })
          : change("translation.add", { table: values.text("table"), ...fields });
      }}
    >
      {!table && <TextField name="table" label="Name" required />}
      <TextArea
        name="entries"
        label="Entries"
        rows={8}
        className="font-mono"
        placeholder={"20,*=120,*\n20,102=120,7"}
        hint="One to a line, as DBID,FNR=DBID,FNR. On the left * is any number, and on the right the same number. The most exact entry wins."
        defaultValue={table?.entries.map(formatEntry).join("\n")}
      />
      <DescribedFields of={table} />
    </FormDialog>
  );
}

export function TranslationActions({ table }: { table: string }): ReactNode {
  return (
    <MoreActions
      subject={table}
      actions={[
        {
          label: "Copy",
          description: "The copy gets these entries, this description and these keywords.",
          children: <TextField name="to" label="New name" required />,
          submit: ({ text }) => change("translation.copy", { table, to: text("to") }),
        },
        {
          label: "Purge",
          description: "No link may use it. DDMs that it has translated stay as they are.",
          danger: true,
          submit: () => change("translation.purge", { table }),
        },
      ]}
    />
  );
}
