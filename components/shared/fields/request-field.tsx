import type { ReactNode } from "react";
import { useRead } from "@/components/primitives/operations/use-read";
import { SelectField } from "@/components/primitives/ui/fields";

interface Props {
  value?: string;
  onChange?: (request: string) => void;
}

/** A choice among the open requests. With a `value` it is controlled; without, its form reads "request". */
export function RequestField({ value, onChange }: Props): ReactNode {
  const open = useRead("request.list", { closed: false, limit: 500 }).data?.items ?? [];
  const choices = open.map(({ name, subject }) => [name, `${name}: ${subject.slice(0, 60)}`] as const);
  return (
    <SelectField
      name="request"
      label="Maintenance request"
      term="MREQ"
      choices={[
        ["", "None"],
        ...(value && !open.some(({ name }) => name === value) ? [value] : []),
        ...choices,
      ]}
      value={value}
      onChange={({ target }) => onChange?.(target.value)}
    />
  );
}
