import type { ReactNode } from "react";
import { useRead } from "@/components/primitives/operations/use-read";
import type { EventDetails } from "@/components/primitives/operations/views";
import { TextField } from "@/components/primitives/ui/fields";
import type { FormValues } from "@/components/primitives/ui/form";

export function PasswordFields({ names }: { names: string[] }): ReactNode {
  return names.map((name) => (
    <TextField
      key={name}
      name={`passwords.${name}`}
      label={name}
      type="password"
      hint="Used for this run, and never stored."
      required
    />
  ));
}

export function passwordsIn(names: string[], text: FormValues["text"]): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, text(`passwords.${name}`)]));
}

/** What the event's job will ask its submitter for. */
export function useEventPasswords({ name, options }: EventDetails): string[] {
  return useRead("job.ofEvent", { event: name }, { enabled: options.job !== null }).data?.passwords ?? [];
}
