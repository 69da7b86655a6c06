"use client";

import { type ReactNode, useState } from "react";
import { change } from "@/components/primitives/operations/actions";
import { TextArea } from "@/components/primitives/ui/fields";
import { Form } from "@/components/primitives/ui/form";
import { counted } from "@/lib/text/formats/counted";

export function SystemObjectsForm({ names, revision }: { names: string[]; revision: number }): ReactNode {
  const [saved, setSaved] = useState<number>();
  return (
    <Form
      submitLabel="Save"
      submit={(values) => change("systemObject.set", { revision, names: values.names("names") })}
      onDone={(list) => setSaved(list.names.length)}
      beside={
        <span role="status" className="mr-auto self-center text-sm text-muted">
          {saved !== undefined && `Saved, with ${counted(saved, "name")}.`}
        </span>
      }
    >
      <TextArea
        name="names"
        label="Names and ranges"
        hint="Separated by blanks or lines. ACME* is every name that starts with ACME."
        rows={16}
        defaultValue={names.join("  ")}
        className="font-mono"
        spellCheck={false}
      />
    </Form>
  );
}
