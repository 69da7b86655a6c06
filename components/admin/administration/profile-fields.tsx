import type { ReactNode } from "react";
import { SelectField, TextField } from "@/components/primitives/ui/fields";
import type { FormValues } from "@/components/primitives/ui/form";
import {
  formatLimits,
  kindLabels,
  kinds,
  limitedKinds,
  onlyRead,
  type Profile,
} from "@/lib/text/formats/profile";
import type { InputOf } from "@/lib/assembly/operations/registry";

export function profileIn({ text }: Pick<FormValues, "text">): InputOf<"profile.setDefault"> {
  return {
    kinds: Object.fromEntries(kinds.map((kind) => [kind, text(`profile.kinds.${kind}`)])),
    limits: Object.fromEntries(limitedKinds.map((kind) => [kind, text(`profile.limits.${kind}`)])),
  };
}

/** A group's profile only adds to its members', so for a group, "none" adds nothing. */
export function ProfileFields({
  profile,
  ofGroup,
  open,
}: {
  profile?: Profile;
  ofGroup?: boolean;
  open?: boolean;
}): ReactNode {
  const choices = [
    ["none", ofGroup ? "Adds nothing" : "None"],
    ["read", "Read"],
    ["modify", "Modify"],
  ] as const;
  return (
    <details open={open} className="rounded-md border px-3 py-2">
      <summary className="text-sm font-medium">Profile</summary>
      <div className="flex flex-col gap-4 pt-3 pb-1">
        <div className="grid grid-cols-2 gap-x-4 gap-y-2">
          {kinds.map((kind) => (
            <SelectField
              key={kind}
              name={`profile.kinds.${kind}`}
              label={kindLabels[kind]}
              choices={onlyRead.includes(kind) ? choices.slice(0, 2) : choices}
              defaultValue={profile?.kinds[kind]}
            />
          ))}
        </div>
        {limitedKinds.map((kind) => (
          <TextField
            key={kind}
            name={`profile.limits.${kind}`}
            label={`Which ${kindLabels[kind].toLowerCase()}`}
            hint={
              kind === "applications" &&
              "As in PAYROLL=none, ORD*=modify, *=read. The first that fits decides, and what none fits is hidden."
            }
            className="font-mono"
            defaultValue={formatLimits(profile?.limits[kind])}
          />
        ))}
      </div>
    </details>
  );
}
