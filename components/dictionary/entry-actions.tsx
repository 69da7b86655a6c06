"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { TextField } from "@/components/primitives/ui/fields";
import { MoreActions } from "@/components/primitives/ui/more-actions";
import type { Entry } from "@/lib/text/definitions/entry";
import { dictionaryAddress, entryAddress, type Where } from "./addresses";

export function EntryActions({ where, entry }: { where: Where; entry: Entry }): ReactNode {
  const { name, type } = entry;
  return (
    <MoreActions
      subject={name}
      actions={[
        {
          label: "Copy",
          description: "The copy has the same fields, texts and links.",
          children: <TextField name="entry.name" label="Name" required />,
          submit: ({ text }) =>
            change("dictionary.save", {
              ...where,
              entry: { ...entry, name: text("entry.name") },
              hash: null,
            }),
          goTo: (copy) => entryAddress(where, copy as Entry),
        },
        {
          label: "Purge",
          description: "It leaves this status. Its versions stay, and so does what other statuses hold.",
          danger: true,
          submit: () => change("dictionary.purge", { ...where, name, type }),
          goTo: () => dictionaryAddress(where),
        },
      ]}
    />
  );
}
