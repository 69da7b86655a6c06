import { Upload } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { AddApplication } from "@/components/admin/applications/add-application";
import { read, tryRead } from "@/components/primitives/operations/read";
import { applicationAddress } from "@/components/primitives/site/addresses";
import { type PageProps, queryOf } from "@/components/primitives/site/page-input";
import { ButtonLink } from "@/components/primitives/ui/button";
import { Card } from "@/components/primitives/ui/card";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { FilterBar, SearchFilter } from "@/components/primitives/ui/filters";
import { TextLink } from "@/components/primitives/ui/link";
import { PageHeader } from "@/components/primitives/ui/page-header";
import { Table } from "@/components/primitives/ui/table";
import { Time } from "@/components/primitives/ui/time";
import { RefusalPage } from "@/components/shell/frame/refusal-page";
import { FirstSteps } from "@/components/shell/home/first-steps";

export const metadata: Metadata = { title: "Applications" };

export default async function ApplicationsPage(props: PageProps): Promise<ReactNode> {
  const { search } = await queryOf(props);
  const me = await read("user.me", {});
  const found = await tryRead("application.list", { search });
  if (!found.ok) return <RefusalPage failure={found} />;
  return (
    <>
      <PageHeader
        title="Applications"
        actions={
          me.may.applications === "modify" && (
            <>
              <AddApplication />
              <ButtonLink variant="primary" href="/import">
                <Upload /> Import
              </ButtonLink>
            </>
          )
        }
      />
      <FilterBar>
        <SearchFilter label="Search name, title or keyword" />
      </FilterBar>
      {found.data.length === 0 && !search ? (
        <FirstSteps me={me} />
      ) : (
        <Card>
          <Table
            label="Applications"
            rows={found.data}
            rowKey={({ name }) => name}
            empty={<EmptyState title="No application matches">Try a part of its name or title.</EmptyState>}
            columns={[
              {
                title: "Name",
                cell: ({ name }) => <TextLink href={applicationAddress(name)}>{name}</TextLink>,
              },
              { title: "Title", secondary: true, cell: ({ title }) => title },
              { title: "Objects", className: "text-right tabular-nums", cell: ({ objects }) => objects },
              {
                title: "Open events",
                className: "text-right tabular-nums",
                cell: ({ openEvents }) => openEvents,
              },
              {
                title: "Last event",
                secondary: true,
                className: "text-right text-muted",
                cell: ({ lastEventAt }) => lastEventAt && <Time at={lastEventAt} />,
              },
            ]}
          />
        </Card>
      )}
    </>
  );
}
