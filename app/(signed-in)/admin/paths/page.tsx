import type { Metadata } from "next";
import type { ReactNode } from "react";
import { PathScan } from "@/components/admin/administration/path-scan";
import { read } from "@/components/primitives/operations/read";
import { type PageProps, queryOf } from "@/components/primitives/site/page-input";
import { FilterBar, SearchFilter, SelectFilter } from "@/components/primitives/ui/filters";
import type { InputOf } from "@/lib/assembly/operations/registry";

export const metadata: Metadata = { title: "Paths" };

type StatusType = InputOf<"path.scan">["fromType"];

export default async function PathsPage(props: PageProps): Promise<ReactNode> {
  const { application, from, to, fromType, toType, job } = await queryOf(props);
  const statuses = await read("status.list", {});
  const jobs = (await read("job.list", {})).map(({ name }) => name);
  const types = [...new Set(statuses.map(({ type }) => type))];
  return (
    <>
      <FilterBar>
        <SearchFilter label="Application, or a range" name="application" />
        <SearchFilter label="From status, or a range" name="from" />
        <SelectFilter label="Type of origin" name="fromType" choices={[["", "From any type"], ...types]} />
        <SearchFilter label="To status, or a range" name="to" />
        <SelectFilter label="Type of destination" name="toType" choices={[["", "To any type"], ...types]} />
        <SelectFilter label="Scan for job" name="job" choices={[["", "With any job"], ...jobs]} />
      </FilterBar>
      <PathScan
        selection={{
          application,
          from,
          to,
          fromType: fromType as StatusType,
          toType: toType as StatusType,
          having: { job },
        }}
      />
    </>
  );
}
