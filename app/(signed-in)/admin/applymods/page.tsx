import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ApplymodSetting } from "@/components/admin/administration/site-switches";
import { read } from "@/components/primitives/operations/read";
import { Card } from "@/components/primitives/ui/card";
import { Table } from "@/components/primitives/ui/table";

export const metadata: Metadata = { title: "Applymods" };

const groups = [
  { scope: "event", title: "Options of events", note: "An event can change N and Y, but not D or A" },
  { scope: "installation", title: "For the whole installation", note: "Y and A are on" },
  { scope: "none", title: "Without effect here", note: "Decks may still name them" },
];

export default async function ApplymodsPage(): Promise<ReactNode> {
  const all = await read("applymod.list", {});
  return groups.map(({ scope, title, note }) => (
    <Card key={scope} title={title} note={note}>
      <Table
        label={`Applymods: ${title}`}
        rows={all.filter((applymod) => applymod.scope === scope)}
        rowKey={({ number }) => number}
        columns={[
          { title: "Number", className: "w-0 tabular-nums", cell: ({ number }) => number },
          {
            title: "Applymod",
            cell: ({ label, note }) => (
              <>
                {label}
                <div className="text-xs text-muted">{note}</div>
              </>
            ),
          },
          {
            title: "Default",
            className: "w-0",
            cell: ({ number, setting }) => <ApplymodSetting number={number} setting={setting} />,
          },
        ]}
      />
    </Card>
  ));
}
