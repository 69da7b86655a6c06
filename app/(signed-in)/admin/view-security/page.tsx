import type { Metadata } from "next";
import type { ReactNode } from "react";
import { DefaultUsage, ViewActions } from "@/components/estate/view-security/view-dialogs";
import { read, tryRead } from "@/components/primitives/operations/read";
import { objectAddress } from "@/components/primitives/site/addresses";
import { type PageProps, queryOf } from "@/components/primitives/site/page-input";
import { Badge } from "@/components/primitives/ui/badge";
import { Card } from "@/components/primitives/ui/card";
import { EmptyState } from "@/components/primitives/ui/empty-state";
import { FilterBar, SearchFilter, SelectFilter } from "@/components/primitives/ui/filters";
import { TextLink } from "@/components/primitives/ui/link";
import { FailureNotice } from "@/components/primitives/ui/notice";
import { Table } from "@/components/primitives/ui/table";
import { viewUsageLabels } from "@/lib/text/formats/view-usage";

export const metadata: Metadata = { title: "View security" };

const tones = { update: "good", access: "warn", disallowed: "bad" } as const;

export default async function ViewSecurityPage(props: PageProps): Promise<ReactNode> {
  const names = (await read("application.list", {})).map(({ name }) => name);
  const { application: asked = names[0], search, registered } = await queryOf(props);
  if (!asked)
    return <EmptyState title="No applications yet">Import one, and its DDMs are listed here.</EmptyState>;
  const listed = await tryRead("viewSecurity.list", {
    application: asked,
    search,
    registered: registered === "yes",
  });
  if (!listed.ok) return <FailureNotice failure={listed} />;
  const { application, views } = listed.data;
  return (
    <>
      <FilterBar>
        <SelectFilter label="Application" name="application" usual={names[0]} choices={names} />
        <SearchFilter label="Search DDMs" />
        <SelectFilter
          label="Registration"
          name="registered"
          choices={[
            ["", "All DDMs"],
            ["yes", "Registered only"],
          ]}
        />
        <div className="ml-auto">
          <DefaultUsage application={application} usage={listed.data.default} />
        </div>
      </FilterBar>
      <Card>
        <Table
          label={`DDMs of ${application}`}
          rows={views}
          rowKey={({ name }) => name}
          columns={[
            {
              title: "DDM",
              className: "font-medium",
              cell: ({ name, heldBy }) =>
                heldBy ? <TextLink href={objectAddress(heldBy, { name, type: "V" })}>{name}</TextLink> : name,
            },
            {
              title: "Usage",
              cell: ({ usage, byDefault }) => (
                <>
                  <Badge tone={tones[usage]}>{viewUsageLabels[usage]}</Badge>
                  {byDefault && <span className="ml-2 text-muted max-md:hidden">by default</span>}
                </>
              ),
            },
            { title: "Held by", secondary: true, cell: ({ heldBy }) => heldBy ?? "Not under control" },
            {
              title: "Registered versions",
              secondary: true,
              cell: ({ registeredVersions }) => registeredVersions.join(", ") || "None",
            },
            {
              title: "Actions",
              untitled: true,
              cell: (view) => <ViewActions application={application} view={view} />,
            },
          ]}
          empty={
            <EmptyState title={search || registered ? "No DDMs match" : "No DDMs yet"}>
              These are the DDMs of {application}, its step applications and its Predict application.
            </EmptyState>
          }
        />
      </Card>
    </>
  );
}
