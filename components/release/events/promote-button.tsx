import { ArrowRight } from "lucide-react";
import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import type { Action } from "@/components/primitives/operations/use-action";
import type { EventDetails } from "@/components/primitives/operations/views";
import { eventAddress } from "@/components/primitives/site/addresses";
import { ActionButton } from "@/components/primitives/ui/action-button";

/** Leads to the event that takes this one's versions on, and adds it if there is none yet. */
export function PromoteButton({
  event,
  to,
  action,
}: {
  event: EventDetails;
  to: string;
  action: Action;
}): ReactNode {
  return (
    <ActionButton
      action={action}
      variant="primary"
      onClick={() =>
        action.run(() => change("event.promote", { event: event.name, to }), {
          goTo: ({ name }) => eventAddress(name),
        })
      }
    >
      Promote to {to} <ArrowRight />
    </ActionButton>
  );
}
