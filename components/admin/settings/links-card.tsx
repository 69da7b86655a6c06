"use client";

import type { ReactNode } from "react";
import { Card } from "@/components/primitives/ui/card";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { Table } from "@/components/primitives/ui/table";
import type { SettingsProps } from "./application-card";
import { Description } from "@/components/shared/fields/described-fields";
import { LinkDialog } from "./link-dialog";
import type { Link } from "./location-fields";
import { LinkActions } from "./more-actions";

/** What is not as usual about a link, beneath its location. */
function settingsOf({ layout, command, translationTable, stepApplications }: Link): string {
  return [
    layout === "system-file" && "Natural library",
    translationTable && `translated by ${translationTable}`,
    command && `then runs ${command}`,
    stepApplications &&
      (stepApplications.length > 0 ? `searches ${stepApplications.join(", ")}` : "no step applications"),
  ]
    .filter(Boolean)
    .join(" · ");
}

export function LinksCard({
  application,
  editable,
  unlinked,
}: SettingsProps & { unlinked: string[] }): ReactNode {
  return (
    <Card
      title="Links"
      note="Where its objects are in each status"
      actions={
        editable && unlinked.length > 0 && <LinkDialog application={application.name} unlinked={unlinked} />
      }
    >
      <Table
        label="Links"
        rows={application.statuses.flatMap(({ link }) => link ?? [])}
        rowKey={({ status }) => status}
        empty={
          <EmptyState title="No links yet">
            Link the application to a status to give it a location there.
          </EmptyState>
        }
        columns={[
          {
            title: "Status",
            className: "font-medium",
            cell: (link) => (
              <>
                {link.status}
                <Description of={link} />
              </>
            ),
          },
          {
            title: "Location",
            className: "min-w-36 wrap-anywhere",
            cell: (link) => (
              <>
                <code className="text-xs">{link.shownAs}</code>
                <div className="text-xs text-muted first-letter:uppercase">{settingsOf(link)}</div>
              </>
            ),
          },
          { title: "Code page", secondary: true, cell: ({ codePage }) => codePage ?? "Detected" },
          {
            title: "Library",
            secondary: true,
            cell: ({ library, dbid, fnr }) =>
              [library, dbid !== null && `DBID ${dbid}`, fnr !== null && `FNR ${fnr}`]
                .filter(Boolean)
                .join(", "),
          },
          {
            title: "Actions",
            untitled: true,
            className: "text-right",
            cell: (link) =>
              editable && (
                <div className="flex justify-end gap-2 max-md:flex-col max-md:items-end">
                  <LinkDialog application={application.name} link={link} />
                  <LinkActions application={application.name} status={link.status} />
                </div>
              ),
          },
        ]}
      />
    </Card>
  );
}
