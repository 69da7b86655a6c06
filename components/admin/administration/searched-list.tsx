import type { ReactNode } from "react";
import { Card } from "@/components/primitives/ui/card";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { FilterBar, SearchFilter } from "@/components/primitives/ui/filters";
import { type Column, Table } from "@/components/primitives/ui/table";

interface Props<Row> {
  /** In the plural: "users". */
  noun: string;
  rows: Row[];
  /** Where two rows can have one name. */
  rowKey?: (row: Row) => number;
  columns: Column<Row>[];
  search: string | undefined;
  /** The text of a row that the search looks at, beside its name. */
  textOf: (row: Row) => string;
  add: ReactNode;
  /** Why one would add the first. */
  purpose: string;
}

/** A list that is short enough to be read whole, and searched here. */
export function SearchedList<Row extends { name: string }>(props: Props<Row>): ReactNode {
  const { noun, rows, columns, search = "", textOf, add, purpose } = props;
  return (
    <>
      <FilterBar>
        <SearchFilter label={`Search ${noun}`} />
        <div className="ml-auto">{add}</div>
      </FilterBar>
      <Card>
        <Table
          label={`All ${noun}`}
          rows={rows.filter((row) =>
            `${row.name} ${textOf(row)}`.toLowerCase().includes(search.toLowerCase()),
          )}
          rowKey={props.rowKey ?? (({ name }) => name)}
          columns={[{ title: "Name", className: "font-medium", cell: ({ name }) => name }, ...columns]}
          empty={<EmptyState title={search ? `No ${noun} match` : `No ${noun} yet`}>{purpose}</EmptyState>}
        />
      </Card>
    </>
  );
}
