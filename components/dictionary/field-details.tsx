import type { ReactNode } from "react";
import { Button } from "@/components/primitives/ui/button";
import { Dialog } from "@/components/primitives/ui/dialog";
import { SelectField, TextArea, TextField } from "@/components/primitives/ui/fields";
import { Form, type FormValues } from "@/components/primitives/ui/form";
import { formatParts, parseParts } from "@/lib/text/definitions/describe-field";
import type { Field } from "@/lib/text/definitions/field";
import { Refusal } from "@/lib/text/refusal";
import type { Result } from "@/lib/web/gateway";

function withDetails(field: Field, { text, names }: FormValues): Result<Field> {
  const some = (values: string[]): string[] | undefined => (values.length > 0 ? values : undefined);
  const name = (key: string): string | undefined => text(key).trim().toUpperCase() || undefined;
  try {
    const data = {
      ...field,
      parts: parseParts(text("parts")),
      redefines: name("redefines"),
      dependingOn: name("dependingOn"),
      suppression: text("suppression"),
      sign: (text("sign") || undefined) as Field["sign"],
      headers: some(text("headers").split(/\r?\n/).filter(Boolean)),
      editMask: text("editMask") || undefined,
      picture: name("picture"),
      digits: Number(text("digits")) || undefined,
      value: text("value") || undefined,
      options: some(names("options")),
      rules: some(names("rules")),
      remark: text("remark"),
    };
    return { ok: true, data };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { ok: false, ...error.toJSON() };
  }
}

/** What the grid has no column for. */
export function FieldDetails({
  field,
  onClose,
}: {
  field: Field;
  onClose: (changed?: Field) => void;
}): ReactNode {
  return (
    <Dialog
      open
      onOpenChange={() => onClose()}
      title={field.name || "New field"}
      description="These are saved with the entry."
    >
      <Form
        submit={async (values) => withDetails(field, values)}
        onDone={onClose}
        submitLabel="Apply"
        beside={<Button onClick={() => onClose()}>Cancel</Button>}
      >
        <div className="grid gap-4 sm:grid-cols-2">
          <TextField name="redefines" label="Redefines" defaultValue={field.redefines} />
          <TextField name="dependingOn" label="Occurs depending on" defaultValue={field.dependingOn} />
          <SelectField
            name="suppression"
            label="Storage"
            defaultValue={field.suppression}
            choices={[
              ["", "Usual"],
              ["N", "Null values suppressed"],
              ["F", "Fixed"],
              ...(/^[NF]?$/.test(field.suppression) ? [] : [field.suppression]),
            ]}
          />
          <SelectField
            name="sign"
            label="Sign"
            defaultValue={field.sign}
            choices={[["", "Usual"], "none", "leading", "leading-separate", "trailing-separate"]}
          />
          <TextField name="editMask" label="Edit mask" defaultValue={field.editMask} />
          <TextField name="picture" label="Edited COBOL picture" defaultValue={field.picture} />
          <TextField name="digits" label="Digits of an integer" type="number" defaultValue={field.digits} />
          <TextField name="value" label="Initial value" defaultValue={field.value} />
          <TextField name="options" label="Adabas options" defaultValue={field.options?.join(" ")} />
        </div>
        <TextField
          name="parts"
          label="Made of"
          hint="For a derived field or descriptor, as in NAME(1-4) CITY(1-2)."
          defaultValue={formatParts(field.parts)}
        />
        <TextField name="rules" label="Verification rules" defaultValue={field.rules?.join(" ")} />
        <TextArea
          name="headers"
          label="Headers"
          hint="Up to three lines."
          defaultValue={field.headers?.join("\n")}
        />
        <TextArea name="remark" label="Remark" defaultValue={field.remark} />
      </Form>
    </Dialog>
  );
}
