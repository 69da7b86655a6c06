import { type ReactNode, useState } from "react";
import { useRead } from "@/components/primitives/operations/use-read";
import type { Finding } from "@/components/primitives/operations/views";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { SearchBox } from "@/components/primitives/ui/filters";
import { FailureNotice } from "@/components/primitives/ui/notice";
import { PageButtons } from "@/components/primitives/ui/pager";
import { Loading } from "@/components/primitives/ui/spinner";
import { useSettled } from "@/components/primitives/ui/use-settled";

export const FINDINGS_PER_PAGE = 50;

interface Props {
  event: string;
  children: (findings: Finding[]) => ReactNode;
}

/** All of an event's findings, where there are too many to show at once. */
export function FindingPages({ event, children }: Props): ReactNode {
  const [{ search, offset }, setFilter] = useState({ search: "", offset: 0 });
  const paging = { offset, limit: FINDINGS_PER_PAGE };
  const { data, error } = useRead(
    "event.findings",
    { event, search: useSettled(search), ...paging },
    { keepPrevious: true },
  );
  return (
    <>
      <div className="border-b px-4 py-2">
        <SearchBox
          label="Search object, or a finding's code"
          value={search}
          onChange={({ target }) => setFilter({ search: target.value, offset: 0 })}
        />
      </div>
      <FailureNotice failure={error} />
      {data ? children(data.items) : !error && <Loading />}
      {data?.total === 0 && <EmptyState title="No finding matches">Widen the search.</EmptyState>}
      {data && (
        <PageButtons
          total={data.total}
          {...paging}
          onChange={(next) => setFilter({ search, offset: next })}
        />
      )}
    </>
  );
}
