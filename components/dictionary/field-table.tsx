import type { ReactNode } from "react";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { Table } from "@/components/primitives/ui/table";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import { describeField } from "@/lib/text/definitions/describe-field";
import { formatAndLength } from "@/lib/text/definitions/field";
import { depthsOf } from "@/lib/text/definitions/field-tree";
import { nameSearch } from "@/lib/text/formats/names";

export function FieldTable({
  fields,
  search,
}: {
  fields: OutputOf<"dictionary.show">["fields"];
  search?: string;
}): ReactNode {
  const [depths, matches] = [depthsOf(fields), nameSearch(search)];
  const number = "text-right tabular-nums";
  return (
    <Table
      label="Fields"
      rows={fields.map((field, at) => ({ field, at })).filter(({ field }) => matches(field.name))}
      rowKey={({ at }) => at}
      empty={
        <EmptyState title={search ? "No field matches" : "No fields yet"}>
          {search ? "Give part of a name." : "Edit the file to add them."}
        </EmptyState>
      }
      columns={[
        { title: "Level", secondary: true, className: "tabular-nums", cell: ({ field }) => field.level },
        {
          title: "Name",
          cell: ({ field, at }) => (
            <span className="font-mono whitespace-nowrap" style={{ paddingLeft: `${depths[at]}rem` }}>
              {field.name}
            </span>
          ),
        },
        {
          title: "Short name",
          secondary: true,
          className: "font-mono",
          cell: ({ field }) => field.shortName,
        },
        { title: "Format", className: "font-mono", cell: ({ field }) => formatAndLength(field) },
        { title: "Offset", className: number, cell: ({ field }) => field.offset },
        { title: "Bytes", className: number, cell: ({ field }) => field.size },
        {
          title: "Notes",
          secondary: true,
          className: "text-muted",
          cell: ({ field }) => describeField(field),
        },
      ]}
    />
  );
}
