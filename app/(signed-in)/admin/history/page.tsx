import type { Metadata } from "next";
import type { ReactNode } from "react";
import { rangeOf, VersionList } from "@/components/admin/administration/version-list";
import { read, tryRead } from "@/components/primitives/operations/read";
import { eventAddress } from "@/components/primitives/site/addresses";
import { type PageProps, pagingOf, queryOf } from "@/components/primitives/site/page-input";
import { SelectFilter } from "@/components/primitives/ui/filters";
import { TextLink } from "@/components/primitives/ui/link";
import { Time } from "@/components/primitives/ui/time";
import { typeChoices } from "@/components/shared/labels/type-choices";

export const metadata: Metadata = { title: "Version history" };

export default async function HistoryPage(props: PageProps): Promise<ReactNode> {
  const query = await queryOf(props);
  const { application, status, type, search } = query;
  const paging = pagingOf(query);
  const statuses = (await read("status.list", {}))
    .filter((each) => each.type !== "control")
    .map(({ name }) => name);
  return (
    <VersionList
      title="Version history"
      note="Which version was in which status when"
      paging={paging}
      found={await tryRead("object.placements", {
        application,
        status,
        type,
        name: rangeOf(search),
        history: true,
        ...paging,
      })}
      purpose="Each event that brings a version into a status adds a line here."
      filters={
        <>
          <SelectFilter label="Status" name="status" choices={[["", "All statuses"], ...statuses]} />
          <SelectFilter label="Type" name="type" choices={typeChoices()} />
        </>
      }
      columns={[
        { title: "Status", cell: ({ status }) => status },
        {
          title: "Event",
          secondary: true,
          cell: ({ event }) => <TextLink href={eventAddress(event)}>{event}</TextLink>,
        },
        { title: "From", secondary: true, cell: ({ from }) => <Time at={from} /> },
        {
          title: "Until",
          cell: ({ until }) =>
            until ? <Time at={until} /> : <span className="text-muted">Still there</span>,
        },
      ]}
    />
  );
}
