"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { useAction } from "@/components/primitives/operations/use-action";
import { useRead } from "@/components/primitives/operations/use-read";
import { Drift } from "./drift";
import { Card } from "@/components/primitives/ui/card";
import { Select } from "@/components/primitives/ui/fields";
import { FailureNotice } from "@/components/primitives/ui/notice";
import { Table } from "@/components/primitives/ui/table";
import { Time } from "@/components/primitives/ui/time";
import { counted } from "@/lib/text/formats/counted";

const intervals: Record<string, string> = {
  0: "Never",
  15: "Every 15 minutes",
  60: "Every hour",
  1440: "Every day",
};

interface Props {
  application: string;
  /** Its test and production statuses. */
  statuses: string[];
  editable: boolean;
}

export function DriftChecks({ application, statuses, editable }: Props): ReactNode {
  const action = useAction();
  const checks = useRead("driftCheck.list", { application }, { every: 10_000 }).data;
  return (
    <Card title="Drift" note="Files that changed outside Paceline">
      <FailureNotice failure={action.failure} />
      <Table
        label="Drift checks"
        rows={statuses.map((status) => ({ status, check: checks?.find((each) => each.status === status) }))}
        rowKey={({ status }) => status}
        columns={[
          { title: "Status", className: "font-medium", cell: ({ status }) => status },
          { title: "Now", cell: ({ status }) => <Drift application={application} status={status} /> },
          {
            title: "Checked",
            cell({ status, check }) {
              const every = check?.everyMinutes ?? 0;
              const label = intervals[every] ?? `Every ${counted(every, "minute")}`;
              if (!checks || !editable) return checks && label;
              return (
                <Select
                  aria-label={`How often ${status} is checked`}
                  choices={Object.entries({ ...intervals, [every]: label })}
                  value={every}
                  onChange={({ target: { value } }) =>
                    action.run(() =>
                      change("driftCheck.set", { application, status, everyMinutes: Number(value) || null }),
                    )
                  }
                />
              );
            },
          },
          {
            title: "Last check",
            secondary: true,
            className: "text-muted",
            cell: ({ check }) =>
              check?.checkedAt && (
                <>
                  <Time at={check.checkedAt} />:{" "}
                  {check.failure ?? (check.drifted ? `drift in ${counted(check.drifted, "file")}` : "clean")}
                </>
              ),
          },
        ]}
      />
    </Card>
  );
}
