import type { ReactNode } from "react";
import { Diff } from "@/components/shared/diff/diff";
import { DiffLayoutSwitch } from "@/components/shared/diff/diff-layout";
import { ObjectLink } from "@/components/shared/labels/object-link";
import { resultAddress } from "@/components/primitives/site/addresses";
import type { PageQuery } from "@/components/primitives/site/page-input";
import { Card } from "@/components/primitives/ui/card";
import { DownloadLink } from "@/components/primitives/ui/download-link";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { FilterBar, SearchFilter, SelectFilter } from "@/components/primitives/ui/filters";
import { type Column, Table } from "@/components/primitives/ui/table";
import type { OutputOf } from "@/lib/assembly/operations/registry";
import type { Comparison } from "./compare-query";
import { IgnoreFilter } from "./ignore-filter";
import { MarkBadge } from "./mark-badge";

type Objects = OutputOf<"compare.objects">;
type Entry = NonNullable<Objects["entries"]>[number];

function SideName({
  sign,
  side: { application, label, object },
}: {
  sign: string;
  side: Objects["before"];
}): ReactNode {
  return (
    <div className="flex min-w-0 flex-wrap items-baseline gap-x-2 wrap-anywhere">
      <span className="font-mono text-muted">{sign}</span>
      {object && application && <ObjectLink application={application} object={object} />}
      <span className="text-muted">
        {object ? label : `Absent from ${label}`}
        {object?.version && !label.endsWith(`version ${object.version}`) && `, version ${object.version}`}
      </span>
    </div>
  );
}

function Entries({ entries, noun }: { entries: Entry[]; noun: string }): ReactNode {
  const className = "min-w-64 whitespace-pre-line";
  const columns: Column<Entry>[] = [
    { title: "Result", cell: ({ mark }) => <MarkBadge mark={mark} compact />, className: "w-0" },
    {
      title: noun,
      cell: ({ key }) => <span className="font-mono font-medium whitespace-nowrap">{key}</span>,
    },
    { title: "First", cell: ({ before }) => before, className },
    { title: "Second", cell: ({ after }) => after, className },
    { title: "Differs in", cell: ({ changed }) => changed.join(", "), secondary: true },
  ];
  return (
    <Card title={`${noun}s`}>
      <Table
        label={`${noun}s`}
        columns={columns}
        rows={entries}
        rowKey={({ key }) => key}
        empty={
          <EmptyState title={`No ${noun.toLowerCase()} to show`}>
            Any other difference is in the source below.
          </EmptyState>
        }
      />
    </Card>
  );
}

export function ObjectComparison({
  objects,
  comparison,
  query,
}: {
  objects: Objects;
  comparison: Comparison;
  query: PageQuery;
}): ReactNode {
  const { before, after, mark, type, entries } = objects;
  const differencesOnly = query.show === "differences";
  return (
    <>
      <FilterBar>
        <SelectFilter
          label="Show"
          name="show"
          choices={[
            ["", "With context"],
            ["differences", "Differences only"],
          ]}
        />
        <IgnoreFilter />
        {type === "E" && <SearchFilter label="Message numbers, such as 04*" name="messages" />}
        <div className="flex flex-wrap gap-2 sm:ml-auto">
          <DiffLayoutSwitch />
          <DownloadLink href={resultAddress("comparison.patch", { ...comparison, of: "objects" })}>
            Patch
          </DownloadLink>
        </div>
      </FilterBar>
      {entries && (
        <Entries
          noun={type === "V" ? "Field" : "Message"}
          entries={entries.filter((entry) => !differencesOnly || entry.mark !== "=")}
        />
      )}
      <Card>
        <div className="flex flex-wrap items-center justify-between gap-x-6 gap-y-2 border-b px-4 py-2 text-sm">
          <div className="min-w-0">
            <SideName sign="−" side={before} />
            <SideName sign="+" side={after} />
          </div>
          <MarkBadge mark={mark} />
        </div>
        <Diff
          // The two are not one file that moves, so their paths are no difference.
          before={before.object && { ...before.object, path: (after.object ?? before.object).path }}
          after={after.object}
          rules={{ ignore: comparison.ignore, type }}
          context={differencesOnly ? 0 : undefined}
          notStored={!before.stored || !after.stored}
        />
      </Card>
    </>
  );
}
