"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { requestAddress } from "@/components/primitives/site/addresses";
import { Button } from "@/components/primitives/ui/button";
import { TextField } from "@/components/primitives/ui/fields";
import { FormDialog } from "@/components/primitives/ui/form-dialog";
import { type MoreAction, MoreActions } from "@/components/primitives/ui/more-actions";
import { Notice } from "@/components/primitives/ui/notice";
import type { Request } from "./request-dialog";

export function RequestActions({
  request: { name: request, revision, closedAt },
  warning,
}: {
  request: Request;
  /** What production still lacks. */
  warning: string | null;
}): ReactNode {
  const named = (label: string, verb: "copy" | "rename", description: string): MoreAction => ({
    label,
    description,
    children: <TextField name="to" label="New name" required />,
    submit: ({ text }) => change(`request.${verb}`, { request, to: text("to") }),
    goTo: (saved) => requestAddress((saved as Request).name),
  });
  return (
    <>
      {closedAt ? (
        <FormDialog
          trigger={<Button>Reopen…</Button>}
          title={`Reopen ${request}`}
          description="It keeps its events and logs, and takes new ones again."
          submitLabel="Reopen the request"
          submit={() => change("request.reopen", { request, revision })}
        />
      ) : (
        <FormDialog
          trigger={<Button>Close…</Button>}
          title={`Close ${request}`}
          description="A closed request takes no more changes or events, until it is reopened."
          submitLabel={warning ? "Close it anyway" : "Close the request"}
          submit={() => change("request.modify", { request, revision, status: "CLO" })}
        >
          {warning && <Notice tone="warn">{warning}</Notice>}
        </FormDialog>
      )}
      <MoreActions
        subject={request}
        actions={[
          named("Copy", "copy", "The copy is open, and has the texts but no events."),
          ...(closedAt ? [] : [named("Rename", "rename", "Its events and logs stay with it.")]),
          {
            label: "Purge",
            description: "Only a request that no event names can be purged.",
            danger: true,
            submit: () => change("request.purge", { request }),
            goTo: () => "/maintenance",
          },
        ]}
      />
    </>
  );
}
