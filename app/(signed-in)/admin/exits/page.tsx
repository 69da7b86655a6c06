import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ExitSwitch } from "@/components/admin/administration/site-switches";
import { tryRead } from "@/components/primitives/operations/read";
import { type PageProps, queryOf } from "@/components/primitives/site/page-input";
import { Badge } from "@/components/primitives/ui/badge";
import { Card } from "@/components/primitives/ui/card";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { Term } from "@/components/primitives/ui/fields";
import { FilterBar, SearchFilter } from "@/components/primitives/ui/filters";
import { FailureNotice } from "@/components/primitives/ui/notice";
import { Table } from "@/components/primitives/ui/table";

export const metadata: Metadata = { title: "User exits" };

export default async function ExitsPage(props: PageProps): Promise<ReactNode> {
  const exits = await tryRead("exit.list", {});
  if (!exits.ok) return <FailureNotice failure={exits} />;
  const search = (await queryOf(props)).search?.toLowerCase() ?? "";
  return (
    <>
      <FilterBar>
        <SearchFilter label="Search exits" />
        <p className="text-sm text-muted">
          The operator puts an exit into “exits” in the data folder, as NAME.mjs. Then it can be switched on
          here.
        </p>
      </FilterBar>
      <Card>
        <Table
          label="User exits"
          rows={exits.data.filter(({ name, pacName, summary }) =>
            `${name} ${pacName} ${summary}`.toLowerCase().includes(search),
          )}
          rowKey={({ name }) => name}
          empty={<EmptyState title="No exit matches">Search for a number, a name or a word.</EmptyState>}
          columns={[
            {
              title: "Exit",
              cell: ({ name, pacName, summary }) => (
                <>
                  <span className="font-medium">{name}</span> <Term>{pacName}</Term>
                  <div className="text-xs text-muted">{summary}</div>
                </>
              ),
            },
            {
              title: "File",
              secondary: true,
              cell: ({ files }) => <code className="text-xs">{files.join(", ")}</code>,
            },
            {
              title: "State",
              cell: ({ on, files }) =>
                on ? (
                  <Badge tone={files.length === 1 ? "good" : "bad"}>
                    {files.length === 1 ? "On" : "On, and broken"}
                  </Badge>
                ) : (
                  <span className="text-muted">Off</span>
                ),
            },
            {
              title: "Actions",
              untitled: true,
              cell: ({ name, on, files }) => (on || files.length > 0) && <ExitSwitch name={name} on={on} />,
            },
          ]}
        />
      </Card>
    </>
  );
}
