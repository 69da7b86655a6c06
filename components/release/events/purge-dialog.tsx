"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import type { EventSummary } from "@/components/primitives/operations/views";
import { applicationAddress } from "@/components/primitives/site/addresses";
import { Button } from "@/components/primitives/ui/button";
import { FormDialog } from "@/components/primitives/ui/form-dialog";

export function PurgeDialog({ event, onDone }: { event: EventSummary; onDone?: () => void }): ReactNode {
  return (
    <FormDialog
      trigger={<Button>Discard…</Button>}
      title={`Discard ${event.name}`}
      description="The event is purged, with its plan and approvals. No file or version changes."
      submitLabel="Discard"
      danger
      submit={() => change("event.purge", { event: event.name })}
      onDone={onDone}
      goTo={() => applicationAddress(event.application)}
    />
  );
}
