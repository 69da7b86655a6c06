"use client";

import { ArrowRight } from "lucide-react";
import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { useAction } from "@/components/primitives/operations/use-action";
import { eventAddress } from "@/components/primitives/site/addresses";
import { ActionButton } from "@/components/primitives/ui/action-button";
import { FailureNotice } from "@/components/primitives/ui/notice";
import { formatListEntry } from "@/lib/text/formats/object-list";
import type { FileAddress } from "./views";

interface Props {
  object: Omit<FileAddress, "status">;
  from: string;
  to: string;
  verb: "Promote" | "Check out";
  /** The maintenance request that the event is for. */
  request?: string | null;
}

/** Adds and validates an event for one object, and goes to its review. */
export function StartEvent({
  object: { application, name, type },
  from,
  to,
  verb,
  request,
}: Props): ReactNode {
  const action = useAction();
  const event = {
    application,
    from,
    to,
    list: formatListEntry({ name, type }),
    description: `${verb} ${name}`,
    request: request ?? undefined,
    validate: true,
  };
  return (
    <>
      <ActionButton
        action={action}
        variant="primary"
        onClick={() =>
          action.run(() => change("event.add", event), { goTo: (added) => eventAddress(added.name) })
        }
      >
        {verb} to {to}
        {request && ` under ${request}`} <ArrowRight />
      </ActionButton>
      {action.failure && (
        <div className="order-last basis-full text-left">
          <FailureNotice failure={action.failure} />
        </div>
      )}
    </>
  );
}
