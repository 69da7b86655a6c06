import { Play } from "lucide-react";
import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import type { Action } from "@/components/primitives/operations/use-action";
import type { EventDetails, Me } from "@/components/primitives/operations/views";
import { ActionButton } from "@/components/primitives/ui/action-button";
import { Button } from "@/components/primitives/ui/button";
import { TextArea } from "@/components/primitives/ui/fields";
import { FormDialog } from "@/components/primitives/ui/form-dialog";
import { counted } from "@/lib/text/formats/counted";
import { approve, approveAndRun, hasApproved, mayApprove, mayApproveAndRun } from "./approve";

/** What can be done to an event before it runs. */
export function ReviewActions({
  event,
  me,
  action,
}: {
  event: EventDetails;
  me: Me;
  action: Action;
}): ReactNode {
  const { name, refusals, planHash } = event;
  const both = mayApproveAndRun(event, me);
  return (
    <>
      {!refusals.modify && (
        <ActionButton
          action={action}
          variant={planHash ? "plain" : "primary"}
          onClick={() => action.run(() => change("event.validate", { event: name }))}
        >
          {planHash ? "Validate again" : "Validate"}
        </ActionButton>
      )}
      {hasApproved(event, me) && (
        <ActionButton
          action={action}
          onClick={() => action.run(() => change("event.withdrawApproval", { event: name }))}
        >
          Withdraw approval
        </ActionButton>
      )}
      {!refusals.reject && planHash && (
        <FormDialog
          trigger={<Button>Reject…</Button>}
          title={`Reject ${name}`}
          description={`It goes back to ${event.addedBy}. Its plan and all approvals are cleared.`}
          submitLabel="Reject"
          danger
          submit={({ text }) => change("event.reject", { event: name, comment: text("comment") })}
        >
          <TextArea name="comment" label="What has to change" />
        </FormDialog>
      )}
      {mayApprove(event, me) && (
        <FormDialog
          trigger={<Button variant={both ? "plain" : "primary"}>Approve…</Button>}
          title={`Approve ${name}`}
          description={`You approve exactly what this plan holds: ${counted(event.objectCount, "object")} for ${event.to}. If the plan changes, your approval lapses.`}
          submitLabel="Approve"
          submit={({ text }) => approve(event, text("comment"))}
        >
          <TextArea name="comment" label="Comment (optional)" />
        </FormDialog>
      )}
      {both && (
        <ActionButton
          action={action}
          variant="primary"
          onClick={() => action.run(() => approveAndRun(event))}
        >
          <Play /> Approve and run
        </ActionButton>
      )}
    </>
  );
}
