import { Database } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { referenceKey, userColumns } from "@/components/estate/xref/reference-cells";
import { StatusFilter } from "@/components/estate/xref/status-filter";
import { tryRead } from "@/components/primitives/operations/read";
import { namesOf, type PageProps, pagingOf, queryOf } from "@/components/primitives/site/page-input";
import { Card } from "@/components/primitives/ui/card";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { FilterBar, SearchFilter, SelectFilter } from "@/components/primitives/ui/filters";
import { FailureNotice } from "@/components/primitives/ui/notice";
import { Pager } from "@/components/primitives/ui/pager";
import { Table } from "@/components/primitives/ui/table";

export const metadata: Metadata = { title: "Data" };

export default async function DataPage(props: PageProps<"application">): Promise<ReactNode> {
  const { application } = await namesOf(props);
  const query = await queryOf(props);
  const name = query.name?.trim().toUpperCase();
  const updates = query.show === "updates";
  const paging = pagingOf(query);
  const found = name
    ? await tryRead("xref.dataUsers", { application, status: query.status, name, updates, ...paging })
    : undefined;
  return (
    <>
      <FilterBar>
        <SearchFilter label="DDM, table, data set or FILE.FIELD" name="name" />
        <StatusFilter application={application} />
        <SelectFilter
          label="Show"
          name="show"
          choices={[
            ["", "All who use it"],
            ["updates", "Only who changes it"],
          ]}
        />
      </FilterBar>
      {!found ? (
        <Card>
          <EmptyState icon={<Database />} title="Who reads or changes this data?">
            Type the whole name of a DDM, an SQL table or a data set, or a field as FILE.FIELD.
          </EmptyState>
        </Card>
      ) : found.ok ? (
        <Card title={`Who ${updates ? "changes" : "uses"} ${name}`} note={found.data.total}>
          <Table
            label="Users of the data"
            rows={found.data.items}
            rowKey={referenceKey}
            columns={userColumns(application)}
            empty={
              <EmptyState title="Nobody">
                The name must be whole, and spelled as the sources spell it.
              </EmptyState>
            }
          />
          <Pager total={found.data.total} {...paging} />
        </Card>
      ) : (
        <FailureNotice failure={found} />
      )}
    </>
  );
}
