"use client";

import { type ReactNode, useState } from "react";
import { change } from "@/components/primitives/operations/actions";
import { Button } from "@/components/primitives/ui/button";
import { Dialog } from "@/components/primitives/ui/dialog";
import { SelectField, TextField } from "@/components/primitives/ui/fields";
import { Form } from "@/components/primitives/ui/form";
import { Notice } from "@/components/primitives/ui/notice";
import type { InputOf, OutputOf } from "@/lib/assembly/operations/registry";
import { counted } from "@/lib/text/formats/counted";
import type { Where } from "./addresses";

interface Props {
  where: Where;
  applications: string[];
  statuses: string[];
  library?: string;
  from?: string;
}

export function Redocument({ where, applications, statuses, library, from }: Props): ReactNode {
  const [open, setOpen] = useState(false);
  const [done, setDone] = useState<OutputOf<"dictionary.redocument">>();
  const show = (shown: boolean): void => {
    setOpen(shown);
    if (shown) setDone(undefined);
  };
  return (
    <Dialog
      trigger={<Button small>Redocument…</Button>}
      title="Redocument programs"
      description="Each gets an entry with its entry points, and links to the programs and files that it uses. Texts, keywords and owners stay."
      open={open}
      onOpenChange={show}
    >
      {done ? (
        <>
          <Notice tone="good">
            {counted(done.added.length, "program")} added, {done.changed.length} changed, {done.unchanged}{" "}
            unchanged.
          </Notice>
          {done.notes.length > 0 && <Notice tone="warn">{done.notes.slice(0, 8).join("\n")}</Notice>}
          <Button autoFocus onClick={() => show(false)}>
            Done
          </Button>
        </>
      ) : (
        <Form
          submitLabel="Redocument"
          beside={<Button onClick={() => show(false)}>Cancel</Button>}
          onDone={setDone}
          submit={({ text }) =>
            change("dictionary.redocument", {
              ...where,
              library: text("library"),
              libraryStatus: text("libraryStatus"),
              member: text("member"),
              mode: text("mode") as InputOf<"dictionary.redocument">["mode"],
            })
          }
        >
          <SelectField name="library" label="Application" choices={applications} defaultValue={library} />
          <SelectField
            name="libraryStatus"
            label="Status of the code"
            choices={statuses}
            defaultValue={from ?? "DEVELOPMENT"}
          />
          <TextField
            name="member"
            label="Programs"
            hint="A name, or a range such as ORD*"
            defaultValue="*"
            required
          />
          <SelectField
            name="mode"
            label="Entries that are there"
            choices={[
              ["update", "Add what the code has"],
              ["replace", "Also drop what the code lacks"],
              ["add", "Leave them alone"],
            ]}
          />
        </Form>
      )}
    </Dialog>
  );
}
