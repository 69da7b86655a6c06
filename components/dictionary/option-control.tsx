import type { ReactNode } from "react";
import { Checkbox, SelectField, TextField } from "@/components/primitives/ui/fields";
import type { Option } from "@/lib/text/definitions/generate/generator";

interface Props {
  name: string;
  option: Option;
  value: Option["usual"];
  locked?: boolean;
  onChange: (value: Option["usual"]) => void;
}

export function OptionControl({
  name,
  option: { label, term, usual, choices },
  value,
  locked,
  onChange,
}: Props): ReactNode {
  const shared = { name: `options.${name}`, label, term, disabled: locked, hint: locked && "Protected" };
  if (typeof usual === "boolean")
    return (
      <Checkbox {...shared} checked={value === true} onChange={({ target }) => onChange(target.checked)} />
    );
  if (choices)
    return (
      <SelectField
        {...shared}
        choices={choices.map(String)}
        value={String(value)}
        onChange={({ target }) => onChange(target.value)}
      />
    );
  return (
    <TextField
      {...shared}
      inputMode={typeof usual === "number" ? "numeric" : undefined}
      value={String(value)}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}
