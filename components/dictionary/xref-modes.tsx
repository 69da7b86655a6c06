"use client";

import { type ReactNode, useState } from "react";
import { change } from "@/components/primitives/operations/actions";
import { Button } from "@/components/primitives/ui/button";
import { Card } from "@/components/primitives/ui/card";
import { SelectField } from "@/components/primitives/ui/fields";
import { FormDialog } from "@/components/primitives/ui/form-dialog";
import type { OutputOf } from "@/lib/assembly/operations/registry";

type Modes = OutputOf<"xrefMode.list">;

function ModeFields({ modes }: { modes: Modes }): ReactNode {
  const [chosen, setChosen] = useState(modes[0]);
  return (
    <>
      <SelectField
        name="application"
        label="Application"
        choices={modes.map(({ application }) => application)}
        onChange={({ target }) => setChosen(modes.find(({ application }) => application === target.value))}
      />
      <SelectField
        key={chosen?.application}
        name="mode"
        label="Natural programs"
        term="XREF"
        defaultValue={chosen?.mode}
        choices={[
          ["YES", "Need no entry (YES)"],
          ["NO", "Need no entry (NO)"],
          ["DOC", "Must be documented (DOC)"],
          ["FORCE", "Must be documented (FORCE)"],
        ]}
      />
    </>
  );
}

export function XrefModes({ modes, editable }: { modes: Modes; editable: boolean }): ReactNode {
  const strict = modes.filter((each) => each.needsDocumentation);
  const dialog = (
    <FormDialog
      trigger={<Button small>Change…</Button>}
      title="XREF mode"
      description="References are kept in every mode."
      submitLabel="Save"
      submit={({ text }) => change("xrefMode.set", { application: text("application"), mode: text("mode") })}
    >
      <ModeFields modes={modes} />
    </FormDialog>
  );
  return (
    <Card title="XREF modes" actions={editable && dialog} padded>
      <p className="text-sm">
        {strict.length === 0
          ? "No application needs its Natural programs documented before an event takes them."
          : `An event makes no version of an undocumented Natural program in ${strict.map(({ application, mode }) => `${application} (${mode})`).join(", ")}.`}
      </p>
    </Card>
  );
}
