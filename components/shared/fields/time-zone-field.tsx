import type { ReactNode } from "react";
import { SelectField } from "@/components/primitives/ui/fields";

/** It starts at the browser's own zone, so it belongs in a dialog, which the server does not render. */
export function TimeZoneField({ name, given }: { name: string; given?: string }): ReactNode {
  const chosen = given ?? Intl.DateTimeFormat().resolvedOptions().timeZone;
  const zones = [...new Set([chosen, "UTC", ...Intl.supportedValuesOf("timeZone")])];
  return <SelectField name={name} label="Time zone" choices={zones} defaultValue={chosen} />;
}
