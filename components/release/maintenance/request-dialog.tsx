"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { requestAddress } from "@/components/primitives/site/addresses";
import { useDefaults } from "@/components/primitives/site/site";
import { Button } from "@/components/primitives/ui/button";
import { type Choices, SelectField, TextArea, TextField } from "@/components/primitives/ui/fields";
import { FormDialog } from "@/components/primitives/ui/form-dialog";
import type { OutputOf } from "@/lib/assembly/operations/registry";

export type Request = OutputOf<"request.list">["items"][number];

/** Changes `request`, or without one, adds a request. Closing has a button of its own, since it may need a warning. */
export function RequestDialog({
  request,
  codes,
}: {
  request?: Request;
  codes: OutputOf<"requestCode.list">;
}): ReactNode {
  const defaults = useDefaults();
  const choicesOf = (table: string): Choices =>
    codes
      .filter(({ kind, code }) => kind === table && (kind === "action" || code !== "CLO"))
      .map(({ code, text }) => [code, text] as const);
  return (
    <FormDialog
      trigger={request ? <Button>Edit</Button> : <Button variant="primary">New request</Button>}
      title={request ? `Edit ${request.name}` : "New maintenance request"}
      description="A request says what is wrong, and gathers the check-outs and events that mend it."
      submitLabel={request ? "Save" : "Add"}
      goTo={request ? undefined : ({ name }: Request) => requestAddress(name)}
      submit={({ text }) => {
        const fields = {
          subject: text("subject"),
          description: text("description"),
          ticket: text("ticket"),
          priority: Number(text("priority")),
          status: text("status"),
          action: text("action") || null,
          problemType: text("problemType"),
          contactName: text("contactName"),
          contactPhone: text("contactPhone"),
          relatedProblem: text("relatedProblem"),
        };
        return request
          ? change("request.modify", { ...fields, request: request.name, revision: request.revision })
          : change("request.add", { ...fields, request: text("request") || undefined });
      }}
    >
      <TextField name="subject" label="Subject" required defaultValue={request?.subject} />
      <TextArea
        name="description"
        label="Description"
        defaultValue={request?.description ?? defaults?.skeletons.request}
      />
      <TextField
        name="ticket"
        label="Ticket"
        hint="Its address or number in your tracker."
        defaultValue={request?.ticket}
      />
      <div className="grid gap-4 sm:grid-cols-3">
        <TextField
          name="priority"
          label="Priority"
          type="number"
          min={1}
          required
          defaultValue={request?.priority ?? defaults?.system.requestPriority}
        />
        <SelectField
          name="status"
          label="Status"
          choices={choicesOf("status")}
          defaultValue={request?.status.code}
        />
        <SelectField
          name="action"
          label="Action"
          choices={[["", "Undecided"], ...choicesOf("action")]}
          defaultValue={request?.action?.code}
        />
      </div>
      {!request && <TextField name="request" label="Name" placeholder="The next number" />}
      <details className="rounded-md border px-3 py-2">
        <summary className="text-sm font-medium">Contact and more</summary>
        <div className="grid gap-4 pt-3 pb-1 sm:grid-cols-2">
          <TextField name="contactName" label="Reported by" defaultValue={request?.contactName} />
          <TextField name="contactPhone" label="Telephone" defaultValue={request?.contactPhone} />
          <TextField name="problemType" label="Problem type" defaultValue={request?.problemType} />
          <TextField name="relatedProblem" label="Related problem" defaultValue={request?.relatedProblem} />
        </div>
      </details>
    </FormDialog>
  );
}
