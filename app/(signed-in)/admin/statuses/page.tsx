import type { Metadata } from "next";
import type { ReactNode } from "react";
import { SearchedList } from "@/components/admin/administration/searched-list";
import { StatusDialog } from "@/components/admin/administration/status-dialog";
import { StatusActions } from "@/components/admin/settings/more-actions";
import { read } from "@/components/primitives/operations/read";
import { type PageProps, queryOf } from "@/components/primitives/site/page-input";
import { Description } from "@/components/shared/fields/described-fields";

const builtIn = ["control", "archive", "retire"];

export const metadata: Metadata = { title: "Statuses" };

export default async function StatusesPage(props: PageProps): Promise<ReactNode> {
  return (
    <SearchedList
      noun="statuses"
      rows={await read("status.list", {})}
      search={(await queryOf(props)).search}
      textOf={({ type, description, keywords }) => [type, description, ...keywords].join(" ")}
      add={<StatusDialog />}
      purpose="A status is a stage of the life cycle, such as a second test."
      columns={[
        {
          title: "Type",
          className: "capitalize",
          cell: ({ type, neighbour }) => (neighbour ? `${type}: ${neighbour}` : type),
        },
        {
          title: "Description",
          secondary: true,
          cell: (status) => <Description of={status} />,
        },
        {
          title: "Actions",
          untitled: true,
          cell: (status) => (
            <div className="flex justify-end gap-2">
              <StatusDialog status={status} />
              {!builtIn.includes(status.type) && <StatusActions status={status.name} />}
            </div>
          ),
        },
      ]}
    />
  );
}
