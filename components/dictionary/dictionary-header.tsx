"use client";

import { Plus } from "lucide-react";
import { usePathname, useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { withQuery } from "@/components/primitives/site/addresses";
import { Button } from "@/components/primitives/ui/button";
import { SelectFilter } from "@/components/primitives/ui/filters";
import { Menu, MenuItem } from "@/components/primitives/ui/menu";
import { PageHeader } from "@/components/primitives/ui/page-header";
import { Tabs } from "@/components/primitives/ui/tabs";
import { useQueryString } from "@/components/primitives/ui/use-query-string";
import { dictionaryAddress, dictionaryTabs } from "./addresses";
import { entryTypeChoices } from "./entry-types";

interface Props {
  applications: string[];
  statuses: string[];
  editable: boolean;
}

export function DictionaryHeader({ applications, statuses, editable }: Props): ReactNode {
  const [router, path, query] = [useRouter(), usePathname(), useQueryString()];
  const where = { application: query.get("application"), status: query.get("status") };
  return (
    <>
      <PageHeader
        title="Dictionary"
        actions={
          <>
            {applications.length > 1 && (
              <SelectFilter
                label="Predict application"
                name="application"
                usual="DICTIONARY"
                choices={applications}
              />
            )}
            {statuses.length > 0 && (
              <SelectFilter label="Status" name="status" usual="DEVELOPMENT" choices={statuses} />
            )}
            {editable && (
              <Menu
                trigger={
                  <Button variant="primary">
                    <Plus /> New entry
                  </Button>
                }
              >
                {entryTypeChoices.map(([type, label]) => (
                  <MenuItem key={type} onSelect={() => router.push(dictionaryAddress(where, `new/${type}`))}>
                    {label}
                  </MenuItem>
                ))}
              </Menu>
            )}
          </>
        }
      >
        Files, fields and programs, defined once. Entries have versions, and move by ordinary events.
      </PageHeader>

      <Tabs
        label="Dictionary"
        tabs={dictionaryTabs.map(({ label, href }) => ({
          label,
          href: withQuery(href, where),
          current: href === path,
        }))}
      />
    </>
  );
}
