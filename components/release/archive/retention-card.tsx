"use client";

import type { ReactNode } from "react";
import { change } from "@/components/primitives/operations/actions";
import { Button } from "@/components/primitives/ui/button";
import { Card } from "@/components/primitives/ui/card";
import { Facts } from "@/components/primitives/ui/facts";
import { TextField } from "@/components/primitives/ui/fields";
import { FormDialog } from "@/components/primitives/ui/form-dialog";
import { counted } from "@/lib/text/formats/counted";
import type { OutputOf } from "@/lib/assembly/operations/registry";

interface Props {
  application: string;
  administers: boolean;
  retention: OutputOf<"archive.list">["retention"];
}

const fields = [
  { name: "keepVersions", label: "Versions kept in CONTROL", hint: "Minimum current versions" },
  { name: "keepDays", label: "Days kept in CONTROL", hint: "Current retention period" },
  { name: "keepArchivedVersions", label: "Versions kept in ARCHIVE", hint: "Minimum archive versions" },
  { name: "keepArchivedDays", label: "Days kept in ARCHIVE", hint: "Archive retention period" },
] as const;

function describe(versions: number, days: number): string {
  const rules = [
    versions > 0 && `The newest ${versions === 1 ? "version" : `${versions} versions`} of each object`,
    days > 0 && `Every version for ${counted(days, "day")}`,
  ];
  return rules.filter(Boolean).join("\n") || "No rule";
}

export function RetentionCard({ application, administers, retention }: Props): ReactNode {
  const dialog = (
    <FormDialog
      trigger={<Button small>Change…</Button>}
      title={`Retention rules of ${application}`}
      description="Whatever these say, a version stays while a status holds it, or holds something that was built with it."
      submitLabel="Save"
      submit={({ text }) =>
        change("archive.setRetention", {
          application,
          revision: retention.revision,
          ...Object.fromEntries(fields.map(({ name }) => [name, Number(text(name))])),
        })
      }
    >
      <div className="grid gap-4 sm:grid-cols-2">
        {fields.map((field) => (
          <TextField
            key={field.name}
            {...field}
            type="number"
            min={0}
            required
            defaultValue={retention[field.name]}
          />
        ))}
      </div>
    </FormDialog>
  );
  return (
    <Card title="Retention rules" actions={administers && dialog} padded>
      <Facts
        facts={{
          "CONTROL keeps": describe(retention.keepVersions, retention.keepDays),
          "ARCHIVE keeps": describe(retention.keepArchivedVersions, retention.keepArchivedDays),
        }}
      />
    </Card>
  );
}
