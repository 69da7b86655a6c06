"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { Button } from "@/components/primitives/ui/button";
import { FormDialog } from "@/components/primitives/ui/form-dialog";

export function RefreshDialog({ event }: { event: string }): ReactNode {
  return (
    <FormDialog
      trigger={<Button>Use again…</Button>}
      title={`Refresh ${event}`}
      description="It becomes pending again with the same list, and needs new approval. This run stays on record under a numbered name, and can still be undone."
      submitLabel="Refresh"
      submit={() => change("event.refresh", { event })}
    />
  );
}
