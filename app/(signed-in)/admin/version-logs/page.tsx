import type { Metadata } from "next";
import type { ReactNode } from "react";
import { rangeOf, VersionList } from "@/components/admin/administration/version-list";
import { tryRead } from "@/components/primitives/operations/read";
import { applicationAddress } from "@/components/primitives/site/addresses";
import { type PageProps, pagingOf, queryOf } from "@/components/primitives/site/page-input";
import { TextLink } from "@/components/primitives/ui/link";
import { Time } from "@/components/primitives/ui/time";

export const metadata: Metadata = { title: "Version logs" };

export default async function VersionLogsPage(props: PageProps): Promise<ReactNode> {
  const query = await queryOf(props);
  const paging = pagingOf(query);
  return (
    <VersionList
      title="Version logs"
      note={
        <>
          Check-outs are in the{" "}
          <TextLink href="/maintenance/logs" className="underline">
            change control logs
          </TextLink>
        </>
      }
      paging={paging}
      found={await tryRead("version.logs", {
        application: query.application,
        name: rangeOf(query.search),
        ...paging,
      })}
      purpose="A version is logged when it is archived, purged or deactivated, on its application's Archive tab."
      columns={[
        {
          title: "State",
          className: "capitalize",
          cell: ({ application, state }) => (
            <TextLink href={applicationAddress(application, "archive")}>{state}</TextLink>
          ),
        },
        { title: "By", cell: ({ username }) => username },
        { title: "When", cell: ({ at }) => <Time at={at} /> },
        {
          title: "Reason",
          secondary: true,
          className: "wrap-anywhere text-muted",
          cell: ({ reason }) => reason,
        },
      ]}
    />
  );
}
