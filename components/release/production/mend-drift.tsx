import type { ReactNode } from "react";
import { RequestField } from "@/components/shared/fields/request-field";
import { change } from "@/components/primitives/operations/actions";
import { useRead } from "@/components/primitives/operations/use-read";
import { eventAddress } from "@/components/primitives/site/addresses";
import { Button } from "@/components/primitives/ui/button";
import { SelectField, TextArea } from "@/components/primitives/ui/fields";
import { FormDialog } from "@/components/primitives/ui/form-dialog";

const goTo = ({ name }: { name: string }): string => eventAddress(name);

/** The two ways out of drift. Each drafts an event, whose list can still be cut down. */
export function MendDrift(where: { application: string; status: string }): ReactNode {
  const statuses = useRead("application.show", { application: where.application }).data?.statuses ?? [];
  return (
    <div className="flex flex-wrap justify-end gap-2">
      <FormDialog
        trigger={<Button>Take it into maintenance…</Button>}
        title="Take the drift into maintenance"
        description="This drafts a check-out that delivers the changed files as edits of the versions that belong there. From maintenance they can be released like any fix."
        submitLabel="Draft the check-out"
        goTo={goTo}
        submit={({ text }) =>
          change("drift.takeIntoMaintenance", {
            ...where,
            to: text("to"),
            request: text("request") || undefined,
          })
        }
      >
        <SelectField
          name="to"
          label="To"
          required
          choices={statuses.filter(({ type }) => type === "maintenance").map(({ name }) => name)}
        />
        <RequestField />
      </FormDialog>
      <FormDialog
        trigger={<Button variant="primary">Put it back…</Button>}
        title="Put back what belongs there"
        description="This drafts an event that writes the placed versions over the changed and missing files. What is there now is stored first."
        submitLabel="Draft the event"
        goTo={goTo}
        submit={({ text }) =>
          change("drift.putBack", { ...where, reason: text("reason"), request: text("request") || undefined })
        }
      >
        <TextArea name="reason" label="Reason" />
        <RequestField />
      </FormDialog>
    </div>
  );
}
