"use client";

import { Snowflake } from "lucide-react";
import { type ReactNode, useState } from "react";
import { change } from "@/components/primitives/operations/actions";
import { Badge } from "@/components/primitives/ui/badge";
import { Button } from "@/components/primitives/ui/button";
import { Card } from "@/components/primitives/ui/card";
import { Checkbox, TextField } from "@/components/primitives/ui/fields";
import { FormDialog } from "@/components/primitives/ui/form-dialog";
import { Notice } from "@/components/primitives/ui/notice";
import { Table } from "@/components/primitives/ui/table";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import { TimeZoneField } from "@/components/shared/fields/time-zone-field";
import { ZonedTime } from "@/components/shared/labels/zoned-time";

interface Props {
  freezes: OutputOf<"freeze.list">;
  /** Without one, they are those of the whole installation. */
  application?: string;
  editable: boolean;
}

function AddFreeze({
  application,
  onDone,
}: {
  application?: string;
  onDone: (added: OutputOf<"freeze.add">) => void;
}): ReactNode {
  return (
    <FormDialog
      trigger={<Button small>Add a freeze</Button>}
      title="Add a freeze"
      description="While it is in force, only an emergency release or an undo changes what it covers."
      submitLabel="Add"
      onDone={onDone}
      submit={({ text, checked }) =>
        change("freeze.add", {
          freeze: text("freeze"),
          application: text("application") || undefined,
          status: text("status") || undefined,
          from: text("from"),
          until: text("until"),
          timeZone: text("timeZone"),
          weekly: checked("weekly"),
          reason: text("reason"),
        })
      }
    >
      <TextField name="freeze" label="Name" required />
      <TextField name="reason" label="Reason" required hint="Whoever is stopped by it reads this." />
      <div className="grid gap-4 sm:grid-cols-2">
        <TextField name="from" label="From" type="datetime-local" max="9999-12-31T23:59" required />
        <TextField name="until" label="Until" type="datetime-local" max="9999-12-31T23:59" required />
        <TextField name="application" label="Application" placeholder="All" defaultValue={application} />
        <TextField name="status" label="Status" placeholder="Every production status" />
      </div>
      <TimeZoneField name="timeZone" />
      <Checkbox name="weekly" label="It comes again every week" />
    </FormDialog>
  );
}

const stateLabels = { "in-force": "In force", ahead: "Ahead", over: "Over" };

export function Freezes({ freezes, application, editable }: Props): ReactNode {
  const [blocked, setBlocked] = useState<string[]>([]);
  return (
    <Card
      title="Freezes"
      actions={
        editable && <AddFreeze application={application} onDone={({ blocks }) => setBlocked(blocks)} />
      }
    >
      {blocked.length > 0 && (
        <div className="p-4 pb-0">
          <Notice tone="warn">A freeze will stop what is scheduled: {blocked.join(", ")}.</Notice>
        </div>
      )}
      <Table
        label="Freeze windows"
        rows={freezes}
        rowKey={({ name }) => name}
        empty={
          <p className="px-4 py-5 text-sm text-muted">
            None. An administrator can add one to keep production still for a time.
          </p>
        }
        columns={[
          {
            title: "Freeze",
            className: "min-w-32 wrap-anywhere",
            cell: ({ name, reason, application, status }) => (
              <>
                <span className="mr-1 font-medium">{name}</span> {reason}
                <div className="text-xs text-muted">
                  {application ?? "All applications"} in {status ?? "production"}
                </div>
              </>
            ),
          },
          {
            title: "Window",
            cell: ({ from, until, timeZone, weekly }) => (
              <>
                <ZonedTime at={from} timeZone={timeZone} /> to <ZonedTime at={until} timeZone={timeZone} />
                {weekly && ", weekly"}
              </>
            ),
          },
          {
            title: "State",
            secondary: true,
            cell: ({ state }) => (
              <Badge tone={state === "in-force" ? "warn" : "neutral"}>
                {state === "in-force" && <Snowflake />} {stateLabels[state]}
              </Badge>
            ),
          },
          {
            title: "Actions",
            untitled: true,
            className: "text-right",
            cell: ({ name }) =>
              editable && (
                <FormDialog
                  trigger={
                    <Button small aria-label={`Lift ${name}`}>
                      Lift…
                    </Button>
                  }
                  title={`Lift ${name}`}
                  description="The freeze is removed, for all that it covers."
                  submitLabel="Lift"
                  danger
                  submit={() => change("freeze.purge", { freeze: name })}
                />
              ),
          },
        ]}
      />
    </Card>
  );
}
