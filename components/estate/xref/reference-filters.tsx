import type { ComponentProps, ReactNode } from "react";
import type { ObjectHistory } from "@/components/primitives/operations/views";
import type { PageQuery } from "@/components/primitives/site/page-input";
import { FilterBar, SearchFilter, SelectFilter } from "@/components/primitives/ui/filters";
import { StatusFilter } from "./status-filter";

export interface ObjectTabProps {
  object: ObjectHistory;
  query: PageQuery;
}

interface Props {
  application: string;
  /** The choices for `?show=`. */
  shows: ComponentProps<typeof SelectFilter>["choices"];
  children?: ReactNode;
}

export function ReferenceFilters({ application, shows, children }: Props): ReactNode {
  return (
    <FilterBar>
      <SearchFilter label="Search names" />
      <StatusFilter application={application} />
      <SelectFilter label="Show" name="show" choices={shows} />
      {children}
    </FilterBar>
  );
}
