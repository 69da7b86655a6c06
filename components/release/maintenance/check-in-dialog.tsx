"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { useRead } from "@/components/primitives/operations/use-read";
import { eventAddress } from "@/components/primitives/site/addresses";
import { Button } from "@/components/primitives/ui/button";
import { SelectField } from "@/components/primitives/ui/fields";
import { FormDialog } from "@/components/primitives/ui/form-dialog";

interface Props {
  request: string;
  application: string;
  status: string;
}

function Destination({ application, status }: Props): ReactNode {
  const paths = useRead("application.show", { application }).data?.paths ?? [];
  const onward = paths.filter(({ from, runnable }) => from === status && runnable);
  const choices = onward
    .toSorted((a, b) => Number(a.to === "RETIRE") - Number(b.to === "RETIRE"))
    .map(
      ({ to, emergencyGroup }) =>
        [
          to,
          to === "RETIRE" ? "RETIRE: cancel the check-out" : emergencyGroup ? `${to}: emergency path` : to,
        ] as const,
    );
  return <SelectField name="to" label="To" required choices={choices} />;
}

export function CheckInDialog(props: Props): ReactNode {
  return (
    <FormDialog
      trigger={<Button small>Check in {props.application}…</Button>}
      title={`Check in from ${props.status}`}
      description={`This drafts the event that takes on what ${props.application} has out under ${props.request}.`}
      submitLabel="Draft the check-in"
      goTo={({ name }: { name: string }) => eventAddress(name)}
      submit={({ text }) => change("maintenance.checkIn", { ...props, to: text("to") })}
    >
      <Destination {...props} />
    </FormDialog>
  );
}
