"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import type { Application, Path } from "@/components/primitives/operations/views";
import { applicationAddress } from "@/components/primitives/site/addresses";
import { SelectField, TextField } from "@/components/primitives/ui/fields";
import { MoreActions } from "@/components/primitives/ui/more-actions";

const newName = <TextField name="to" label="New name" required />;

function toSettings(saved: unknown): string {
  return applicationAddress((saved as { name: string }).name, "settings");
}

export function ApplicationActions({ application }: { application: string }): ReactNode {
  return (
    <MoreActions
      subject={application}
      actions={[
        {
          label: "Copy",
          description: "The copy gets these settings, links and paths, with new folders and no objects.",
          children: newName,
          submit: ({ text }) => change("application.copy", { application, to: text("to") }),
          goTo: toSettings,
        },
        {
          label: "Rename",
          description: "Its folders, events and approvals stay. Decks and scripts must use the new name.",
          children: newName,
          submit: ({ text }) => change("application.rename", { application, to: text("to") }),
          goTo: toSettings,
        },
        {
          label: "Purge",
          description:
            "Its versions and events are deleted for good. Its folders and the audit trail stay. Nothing of it may be in test or production.",
          danger: true,
          children: <TextField name="confirm" label={`Type ${application} to confirm`} required />,
          submit: ({ text }) => change("application.purge", { application, confirm: text("confirm") }),
          goTo: () => "/applications",
        },
      ]}
    />
  );
}

export function LinkActions({ application, status }: { application: string; status: string }): ReactNode {
  return (
    <MoreActions
      subject={`the link to ${status}`}
      actions={[
        {
          label: "Copy",
          description: "The copy gets these settings, apart from the library, and a new folder.",
          children: (
            <div className="grid grid-cols-2 gap-4">
              <TextField name="application" label="Application" defaultValue={application} required />
              <TextField name="toStatus" label="Status" required />
            </div>
          ),
          submit: ({ text }) =>
            change("link.copy", {
              application,
              status,
              toApplication: text("application"),
              toStatus: text("toStatus"),
            }),
        },
        {
          label: "Purge",
          description: `The paths to and from ${status} go too. Its folder and its history stay. It may hold no objects.`,
          danger: true,
          submit: () => change("link.purge", { application, status }),
        },
      ]}
    />
  );
}

export function PathActions({
  application,
  path: { from, to },
}: {
  application: Application;
  path: Path;
}): ReactNode {
  const route = { application: application.name, from, to };
  const statuses = application.statuses.map(({ name }) => name);
  return (
    <MoreActions
      subject={`the path ${from} to ${to}`}
      actions={[
        {
          label: "Copy",
          description: "The copy gets these authorizers, rules and defaults.",
          children: (
            <div className="grid gap-4 sm:grid-cols-3">
              <TextField name="application" label="Application" defaultValue={application.name} required />
              <SelectField name="newFrom" label="From" choices={statuses} defaultValue={from} />
              <SelectField name="newTo" label="To" choices={statuses} defaultValue={to} />
            </div>
          ),
          submit: ({ text }) =>
            change("path.copy", {
              ...route,
              newApplication: text("application"),
              newFrom: text("newFrom"),
              newTo: text("newTo"),
            }),
        },
        {
          label: "Purge",
          description: "Events on it can then be neither approved, run nor undone.",
          danger: true,
          submit: () => change("path.purge", route),
        },
      ]}
    />
  );
}

export function StatusActions({ status }: { status: string }): ReactNode {
  return (
    <MoreActions
      subject={status}
      actions={[
        {
          label: "Copy",
          description: "The copy gets this type, description and keywords.",
          children: newName,
          submit: ({ text }) => change("status.copy", { status, to: text("to") }),
        },
        {
          label: "Rename",
          description: "Its links and history stay. Decks and lists must use the new name.",
          children: newName,
          submit: ({ text }) => change("status.rename", { status, to: text("to") }),
        },
        {
          label: "Purge",
          description: "No application may be linked to it, or have history in it.",
          danger: true,
          submit: () => change("status.purge", { status }),
        },
      ]}
    />
  );
}
