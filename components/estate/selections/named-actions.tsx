"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { TextField } from "@/components/primitives/ui/fields";
import { MoreActions } from "@/components/primitives/ui/more-actions";

const consequences = {
  workplan: {
    copy: "The copy has the same text, and is yours to change.",
    rename: "Lists and decks that have the old name no longer find it.",
    purge: "An event that names it can no longer be validated. Plans that are made already stay.",
  },
  keyword: {
    copy: "The copy has the same description. Nothing has it yet.",
    rename: "It is renamed wherever it is used.",
    purge: "It is taken off whatever has it.",
  },
};

/** Copy, rename and purge, for a workplan or a keyword. */
export function NamedActions({ of, name }: { of: keyof typeof consequences; name: string }): ReactNode {
  const named = { workplan: name, keyword: name };
  return (
    <MoreActions
      subject={name}
      actions={[
        ...(["copy", "rename"] as const).map((verb) => ({
          label: verb === "copy" ? "Copy" : "Rename",
          description: consequences[of][verb],
          children: <TextField name="to" label="New name" required />,
          submit: (values: { text(field: string): string }) =>
            change(`${of}.${verb}`, { ...named, to: values.text("to") }),
        })),
        {
          label: "Purge",
          description: consequences[of].purge,
          danger: true,
          submit: () => change(`${of}.purge`, named),
        },
      ]}
    />
  );
}
