"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { MoreActions } from "@/components/primitives/ui/more-actions";

export function LogActions({
  application,
  id,
  name,
}: {
  application: string;
  id: number;
  name: string;
}): ReactNode {
  return (
    <MoreActions
      subject={`the log of ${name}`}
      actions={[
        {
          label: "Purge",
          description: "The log goes for good. Its events, their versions and the files stay.",
          danger: true,
          submit: () => change("changeLog.purge", { application, id }),
        },
      ]}
    />
  );
}
