import type { Metadata } from "next";
import type { ReactNode } from "react";
import { read } from "@/components/primitives/operations/read";
import { Card } from "@/components/primitives/ui/card";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { Table } from "@/components/primitives/ui/table";
import { RequestCodeDialog } from "@/components/release/maintenance/request-code-dialog";

export const metadata: Metadata = { title: "Request tables" };

const tables = [
  { kind: "status", title: "Statuses", note: "CLO closes a request" },
  { kind: "action", title: "Actions", note: "What is done about it" },
] as const;

export default async function RequestTablesPage(): Promise<ReactNode> {
  const codes = await read("requestCode.list", {});
  return (
    <div className="grid items-start gap-5 lg:grid-cols-2">
      {tables.map(({ kind, title, note }) => (
        <Card key={kind} title={title} note={note} actions={<RequestCodeDialog kind={kind} />}>
          <Table
            label={`Table of ${title.toLowerCase()}`}
            rows={codes.filter((entry) => entry.kind === kind)}
            rowKey={({ code }) => code}
            empty={<EmptyState title="No entries">Add those that your tracker uses.</EmptyState>}
            columns={[
              { title: "Code", className: "font-medium", cell: ({ code }) => code },
              { title: "Text", cell: ({ text }) => text },
              { title: "Sequence", className: "tabular-nums", cell: ({ sequence }) => sequence },
              {
                title: "Notes",
                secondary: true,
                className: "wrap-anywhere text-muted",
                cell: ({ notes }) => notes,
              },
              {
                title: "Actions",
                untitled: true,
                cell: (entry) => <RequestCodeDialog kind={kind} entry={entry} />,
              },
            ]}
          />
        </Card>
      ))}
    </div>
  );
}
